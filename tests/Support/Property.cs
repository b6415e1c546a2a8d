using CsCheck;

namespace Pipeline.Tests.Support;

internal static class Property
{
    public static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    /// <summary>Checks the same cases every time. CsCheck's own Sample seeds only its first case.</summary>
    public static void Holds<T>(this Gen<T> generator, Action<T> assert, int cases = 500)
    {
        var random = new PCG(1, 2008);
        for (var i = 0; i < cases; i++)
        {
            var seed = random.ToString();
            var value = generator.Generate(random, null, out _);
            try
            {
                assert(value);
            }
            catch (Exception)
            {
                // Sample shrinks the failing case and prints it.
                generator.Sample(assert, seed: seed, iter: 1000, threads: 1);
                throw;
            }
        }
    }
}
