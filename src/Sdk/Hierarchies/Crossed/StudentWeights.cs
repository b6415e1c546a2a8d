using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Sdk.Hierarchies.Crossed;

/// <summary>
/// Student's t with five degrees of freedom, as a normal variable whose precision has a random weight. Given the
/// weights, a hierarchy with heavy tails is normal again.
/// </summary>
internal static class StudentWeights
{
    public const double Freedom = 5;

    /// <summary>A member's density falls as this power of the freedom plus its squared standardised distance.</summary>
    public const double Power = (Freedom + 1) / 2;

    public static double DrawT(RandomStream random) =>
        random.NextNormal() / Math.Sqrt(random.NextGamma(Freedom / 2) / (Freedom / 2));

    /// <summary>Draws each member's weight, given its distance from its mean.</summary>
    public static void Draw(CrossedState state, ReadOnlySpan<double> values, double[] weights, RandomStream random)
    {
        // A weight is gamma with a shape of Power, which is 3, and so is the sum of three exponential variables.
        for (var member = 0; member < weights.Length; member++)
            weights[member] = random.NextUniform() * random.NextUniform() * random.NextUniform();
        Portable.LogInPlace(weights);

        var means = state.Means;
        var precision = 1 / (state.Sd * state.Sd);
        for (var member = 0; member < weights.Length; member++)
        {
            var distance = values[member] - means[member];
            weights[member] *= -2 / (Freedom + precision * distance * distance);
        }
    }
}
