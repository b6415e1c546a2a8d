namespace Pipeline.Numerics.Randomness;

/// <summary>
/// The name of a random stream. Derive a seed for each piece of work from the stage's own, as in
/// <c>seed.For("bootstrap").For(i).Open()</c>. A derived seed depends only on its parent and its label, so work can be
/// added, reordered or moved between threads without changing any other stream.
/// </summary>
/// <param name="Value">Any number. Seeds with neighbouring values give unrelated streams.</param>
public readonly record struct Seed(ulong Value)
{
    /// <summary>SplitMix64's increment: 2^64 over the golden ratio, made odd.</summary>
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    /// <summary>The seed of a numbered part, such as a chain, a block or a replicate.</summary>
    public Seed For(long index)
    {
        var scrambled = SplitMix(1);
        return new Seed(Mix(scrambled + unchecked((ulong)index) * GoldenGamma));
    }

    /// <summary>The seed of a named part, such as a stage, a stock or a purpose.</summary>
    public Seed For(string label)
    {
        // Starting from the length, as a negative index, keeps names apart from numbered parts and from longer names.
        var seed = For(-1L - label.Length);
        foreach (var character in label)
            seed = seed.For(character);
        return seed;
    }

    /// <summary>Opens the stream at its beginning. Opening it again gives the same numbers again.</summary>
    public RandomStream Open() => new(SplitMix(1), SplitMix(2), SplitMix(3), SplitMix(4));

    /// <summary>The output function of SplitMix64 (Steele, Lea and Flood 2014).</summary>
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>The number at a position in the SplitMix64 sequence that starts from this seed.</summary>
    private ulong SplitMix(ulong position) => Mix(Value + position * GoldenGamma);
}
