namespace Pipeline.Numerics.Randomness;

/// <summary>
/// The name of a random stream. A child seed depends on its parent and its own label alone, so work can be added,
/// reordered or moved between threads without changing any other stream.
/// </summary>
public readonly record struct Seed(ulong Value)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    /// <summary>The seed of a numbered part: a chain, a block, a replicate.</summary>
    public Seed For(long index) => new(Mix(Mix(Value + GoldenGamma) + unchecked((ulong)index) * GoldenGamma));

    /// <summary>The seed of a named part: a stage, a stock, a purpose.</summary>
    public Seed For(string label)
    {
        var seed = For(-1L - label.Length);
        foreach (var character in label)
            seed = seed.For(character);
        return seed;
    }

    /// <summary>The stream, from its beginning.</summary>
    public RandomStream Open() => new(SplitMix(1), SplitMix(2), SplitMix(3), SplitMix(4));

    private ulong SplitMix(ulong position) => Mix(Value + position * GoldenGamma);

    /// <summary>The output function of SplitMix64 (Steele, Lea and Flood 2014).</summary>
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
