using System.Runtime.CompilerServices;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;

namespace Pipeline.Numerics.Particles;

/// <summary>
/// Resamples particles, and remembers which descends from which. A founder is a starting particle, and its family is
/// its descendants. Parents are always picked in ascending order, so the members of a family stay next to each other.
/// </summary>
internal sealed class Genealogy(int particles, int steps, Resampling scheme)
{
    /// <summary>How many particles a thread takes at a time.</summary>
    private const int PieceSize = 16 * ParticleBlock.Capacity;

    private const int NoFounder = -1;

    /// <summary>For each step, each new particle's parent. The arrays are kept from run to run.</summary>
    private readonly int[]?[] parents = new int[steps][];

    private readonly bool[] wasResampled = new bool[steps];
    private readonly double[] sortedUniforms = new double[scheme == Resampling.Multinomial ? particles : 0];
    private int[] founders = new int[particles];
    private int[] nextFounders = new int[particles];

    private int PieceCount => (particles + PieceSize - 1) / PieceSize;

    /// <summary>Begins a run, in which each particle is its own founder.</summary>
    public void Reset()
    {
        Array.Clear(wasResampled);
        for (var i = 0; i < founders.Length; i++)
            founders[i] = i;
    }

    /// <summary>The parents that were picked after a step, or null if each particle simply went on.</summary>
    public int[]? ParentsAfter(int step) => step >= 0 && wasResampled[step] ? parents[step] : null;

    public void ResampleIfDue(int step, ParticleWeights weights, RandomStream random, Workers workers)
    {
        if (!IsDue(step, weights))
            return;

        wasResampled[step] = true;
        var picked = parents[step] ?? GC.AllocateUninitializedArray<int>(particles);
        parents[step] = picked;

        var offset = random.NextUniform();
        DrawSortedUniforms(random);
        workers.For(PieceCount, piece => ResamplePiece(piece * PieceSize, picked, weights, offset));
        (founders, nextFounders) = (nextFounders, founders);
    }

    /// <summary>How many founders have living descendants after a step and its resampling.</summary>
    public int Survivors(int step, ParticleWeights weights, Workers workers)
    {
        // Resampling leaves only living particles.
        var weightsToCheck = wasResampled[step] ? null : weights;
        var pieces = workers.Map(PieceCount, piece => LivingFamilies(piece * PieceSize, weightsToCheck));

        var count = 0;
        var previousFounder = NoFounder;
        foreach (var families in pieces)
        {
            if (families.Count == 0)
                continue;

            // A family that spans two pieces has been counted in both.
            count += families.Count;
            if (families.FirstFounder == previousFounder)
                count--;
            previousFounder = families.LastFounder;
        }

        return count;
    }

    private bool IsDue(int step, ParticleWeights weights)
    {
        if (scheme == Resampling.Multinomial)
            return true;

        // The particles must end with equal weights, because paths are picked from them without regard to weight.
        if (step == steps - 1)
            return !weights.AreEqual;

        return weights.EffectiveSize < particles / 2.0;
    }

    /// <param name="weights">Null if every particle is alive.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Families LivingFamilies(int start, ParticleWeights? weights)
    {
        var end = Math.Min(start + PieceSize, particles);
        var count = 0;
        var firstFounder = NoFounder;
        var lastFounder = NoFounder;
        for (var i = start; i < end; i++)
        {
            if (weights is not null && !weights.IsAlive(i))
                continue;

            var founder = founders[i];
            if (count == 0)
                firstFounder = founder;

            // Adding 0 or 1 avoids a branch that the processor could not predict.
            count += founder != lastFounder ? 1 : 0;
            lastFounder = founder;
        }

        return new Families(count, firstFounder, lastFounder);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ResamplePiece(int start, int[] picked, ParticleWeights weights, double offset)
    {
        // Each new particle's parent is the one that spans a given share of the total weight.
        var count = Math.Min(PieceSize, particles - start);
        Span<double> shares = stackalloc double[count];
        var spacing = 1.0 / particles;
        for (var i = 0; i < shares.Length; i++)
            shares[i] = scheme == Resampling.Systematic ? (start + i + offset) * spacing : sortedUniforms[start + i];

        weights.Locate(shares, picked.AsSpan(start, count));
        for (var i = start; i < start + count; i++)
            nextFounders[i] = founders[picked[i]];
    }

    /// <summary>
    /// The running sums of n exponential draws, divided by the sum of n + 1, are distributed as n sorted uniform draws.
    /// Only multinomial resampling has any to fill.
    /// </summary>
    private void DrawSortedUniforms(RandomStream random)
    {
        var sum = 0.0;
        for (var i = 0; i < sortedUniforms.Length; i++)
        {
            sum += random.NextExponential();
            sortedUniforms[i] = sum;
        }

        sum += random.NextExponential();
        for (var i = 0; i < sortedUniforms.Length; i++)
            sortedUniforms[i] /= sum;
    }

    /// <summary>The families that have a living member in one piece.</summary>
    private sealed record Families(int Count, int FirstFounder, int LastFounder);
}
