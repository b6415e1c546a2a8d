using System.Runtime.CompilerServices;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;

namespace Pipeline.Numerics.Particles;

/// <summary>How a filter picks the parents of the next step's particles.</summary>
internal enum Resampling
{
    /// <summary>Evenly spaced picks from one random offset, once the ESS falls below half the particles. It adds far less noise.</summary>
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

    private int Pieces => (particles + Piece - 1) / Piece;

    public void Reset()
    {
        Array.Clear(resampled);
        for (var i = 0; i < founders.Length; i++)
            founders[i] = i;
    }

    /// <summary>The parents chosen after a step, or null if each particle simply went on.</summary>
    public int[]? ParentsAfter(int step) => step >= 0 && resampled[step] ? parents[step] : null;

    public void Resample(int step, ParticleWeights weights, RandomStream random, Workers workers)
    {
        var isDue =
            scheme == Resampling.Multinomial
            || (step == steps - 1 ? !weights.AreEqual : weights.EffectiveSize < particles / 2.0);
        if (!isDue)
            return;

        resampled[step] = true;
        var chosen = parents[step] ??= GC.AllocateUninitializedArray<int>(particles);
        var offset = random.NextUniform();
        DrawSortedUniforms(random);
        workers.For(Pieces, piece => ResamplePiece(piece * Piece, chosen, weights, offset));
        (founders, nextFounders) = (nextFounders, founders);
    }

    /// <summary>How many starting particles have living descendants after a step and its resampling.</summary>
    public int Survivors(int step, ParticleWeights weights, Workers workers)
    {
        var pieces = workers.Map(Pieces, piece => LivingFamilies(piece * Piece, resampled[step] ? null : weights));
        var count = 0;
        var previous = -1;
        foreach (var piece in pieces.Where(piece => piece.Count > 0))
            (count, previous) = (count + piece.Count - (piece.First == previous ? 1 : 0), piece.Last);
        return count;
    }

    /// <param name="weights">Null if all are alive.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Families LivingFamilies(int start, ParticleWeights? weights)
    {
        var (count, first, last) = (0, -1, -1);
        for (var i = start; i < Math.Min(start + Piece, particles); i++)
        {
            if (weights?.IsAlive(i) == false)
                continue;
            first = count == 0 ? founders[i] : first;
            count += founders[i] != last ? 1 : 0;
            last = founders[i];
        }

        return new Families(count, first, last);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ResamplePiece(int first, int[] chosen, ParticleWeights weights, double offset)
    {
        var count = Math.Min(Piece, particles - first);
        Span<double> shares = stackalloc double[count];
        var gap = 1.0 / particles;
        for (var i = 0; i < shares.Length; i++)
            shares[i] = scheme == Resampling.Systematic ? (first + i + offset) * gap : spacings[first + i];
        weights.Locate(shares, chosen.AsSpan(first, count));
        for (var i = first; i < first + count; i++)
            nextFounders[i] = founders[chosen[i]];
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

    private sealed record Families(int Count, int First, int Last);
}
