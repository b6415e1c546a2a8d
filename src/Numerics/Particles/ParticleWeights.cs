using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Particles;

/// <summary>
/// One step's weights as running totals. Each block is summed by itself and the blocks are then joined in order,
/// so the totals are the same on any number of threads.
/// </summary>
internal sealed class ParticleWeights(int particles)
{
    private const int Capacity = ParticleBlock.Capacity;

    private readonly double[] running = new double[ParticleBlock.BlocksFor(particles) * Capacity];
    private readonly BlockSums[] sums = new BlockSums[ParticleBlock.BlocksFor(particles)];
    private readonly double[] scales = new double[ParticleBlock.BlocksFor(particles)];
    private readonly double[] offsets = new double[ParticleBlock.BlocksFor(particles) + 1];

    /// <summary>The log of the mean weight: this step's share of the log likelihood.</summary>
    public double LogMean { get; private set; }

    public double EffectiveSize { get; private set; }

    public bool AreEqual { get; private set; }

    public Span<double> LogWeights(int block) => running.AsSpan(block * Capacity, Capacity);

    /// <summary>Turns a block's log weights into running totals, relative to its own largest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accumulate(int block)
    {
        var weights = LogWeights(block)[..ParticleBlock.CountIn(block, particles)];
        var first = weights[0];
        var largest = first;
        var equal = true;
        foreach (var logWeight in weights)
        {
            if (!(logWeight < double.PositiveInfinity))
                throw new ArithmeticException("The model gave a particle a weight that is infinite or not a number.");
            equal &= logWeight == first;
            if (logWeight > largest)
                largest = logWeight;
        }

        if (equal)
        {
            weights.Fill(1);
        }
        else
        {
            for (var i = 0; i < weights.Length; i++)
                weights[i] -= largest;
            Portable.ExpInPlace(weights);
        }

        var total = 0.0;
        var squares = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            squares += weights[i] * weights[i];
            total += weights[i];
            weights[i] = total;
        }

        sums[block] = new BlockSums(largest, total, squares, equal);
    }

    /// <summary>Joins the blocks' totals. False if every weight is zero.</summary>
    public bool Join()
    {
        var largest = double.NegativeInfinity;
        foreach (var sum in sums)
            largest = Math.Max(largest, sum.LogScale);
        if (double.IsNegativeInfinity(largest))
            return false;

        var squares = 0.0;
        AreEqual = true;
        for (var block = 0; block < sums.Length; block++)
        {
            scales[block] = Portable.Exp(sums[block].LogScale - largest);
            offsets[block + 1] = offsets[block] + scales[block] * sums[block].Total;
            squares += scales[block] * scales[block] * sums[block].Squares;
            AreEqual &= sums[block].AreEqual && sums[block].LogScale == largest;
        }

        LogMean = largest + Portable.Log(offsets[^1] / particles);
        EffectiveSize = offsets[^1] * offsets[^1] / squares;
        return true;
    }

    /// <summary>For each of some ascending shares of the total weight, the particle whose weight spans it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Locate(ReadOnlySpan<double> shares, Span<int> found)
    {
        var total = offsets[^1];
        var last = Math.BitDecrement(total);
        var block = -1;
        var particle = 0;
        for (var i = 0; i < shares.Length; i++)
        {
            var position = shares[i] * total;
            position = position < last ? position : last;
            if (offsets[block + 1] <= position)
            {
                block = BlockAt(position);
                particle = block * Capacity;
            }

            var offset = offsets[block];
            var scale = scales[block];
            while (offset + scale * running[particle] <= position)
                particle++;
            found[i] = particle;
        }
    }

    private int BlockAt(double position)
    {
        var low = 0;
        var high = sums.Length - 1;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = offsets[middle + 1] <= position ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private readonly record struct BlockSums(double LogScale, double Total, double Squares, bool AreEqual);
}
