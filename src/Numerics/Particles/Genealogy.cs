using System.Runtime.CompilerServices;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;

namespace Pipeline.Numerics.Particles;

/// <summary>How a filter picks the parents of the next step's particles.</summary>
public enum Resampling
{
    /// <summary>Evenly spaced picks from one random offset, and only when weights differ. It adds the least noise.</summary>
    Systematic,

    /// <summary>Independent picks after every step (Gordon, Salmond and Smith 1993).</summary>
    Multinomial,
}

/// <summary>Resamples, and remembers who descends from whom. Parents are always in ascending order.</summary>
internal sealed class Genealogy(int particles, int steps, Resampling scheme)
{
    private const int Piece = 16 * ParticleBlock.Capacity;

    private readonly int[]?[] parents = new int[steps][];
    private readonly bool[] resampled = new bool[steps];
    private readonly double[] spacings = new double[scheme == Resampling.Multinomial ? particles : 0];
    private int[] founders = new int[particles];
    private int[] nextFounders = new int[particles];

    /// <summary>How many starting particles still have descendants.</summary>
    public int Survivors { get; private set; }

    public void Reset()
    {
        Array.Clear(resampled);
        for (var i = 0; i < founders.Length; i++)
            founders[i] = i;
        Survivors = particles;
    }

    /// <summary>The parents chosen after a step, or null if each particle simply went on.</summary>
    public int[]? ParentsAfter(int step) => step >= 0 && resampled[step] ? parents[step] : null;

    public void Resample(int step, ParticleWeights weights, RandomStream random, Workers workers)
    {
        if (weights.AreEqual && scheme == Resampling.Systematic)
            return;

        resampled[step] = true;
        var chosen = parents[step] ??= GC.AllocateUninitializedArray<int>(particles);
        var offset = random.NextUniform();
        DrawSortedUniforms(random);
        var changes = workers.Map((particles + Piece - 1) / Piece, piece => ResamplePiece(piece * Piece, chosen, weights, offset));

        (founders, nextFounders) = (nextFounders, founders);
        Survivors = 1 + changes.Sum();
        for (var first = Piece; first < particles; first += Piece)
            Survivors += founders[first] == founders[first - 1] ? 0 : 1;
    }

    /// <summary>Chooses a run of parents, and counts how often the founder changes along it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ResamplePiece(int first, int[] chosen, ParticleWeights weights, double offset)
    {
        var count = Math.Min(Piece, particles - first);
        Span<double> shares = stackalloc double[count];
        var gap = 1.0 / particles;
        for (var i = 0; i < shares.Length; i++)
            shares[i] = scheme == Resampling.Systematic ? (first + i + offset) * gap : spacings[first + i];
        weights.Locate(shares, chosen.AsSpan(first, count));

        var changes = 0;
        var previous = founders[chosen[first]];
        for (var i = first; i < first + count; i++)
        {
            var founder = nextFounders[i] = founders[chosen[i]];
            changes += founder != previous ? 1 : 0;
            previous = founder;
        }

        return changes;
    }

    /// <summary>Running sums of exponentials, over one more such sum, are distributed as sorted uniforms.</summary>
    private void DrawSortedUniforms(RandomStream random)
    {
        var sum = 0.0;
        for (var i = 0; i < spacings.Length; i++)
            spacings[i] = sum += random.NextExponential();
        sum += random.NextExponential();
        for (var i = 0; i < spacings.Length; i++)
            spacings[i] /= sum;
    }
}
