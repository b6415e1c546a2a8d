using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Particles;

/// <summary>
/// The weights that particles have gathered since they were last resampled, and their running totals. Each block is
/// summed by itself and the blocks are then joined in order, so the totals are the same on any number of threads.
/// </summary>
internal sealed class ParticleWeights(int particles)
{
    private const int Capacity = ParticleBlock.Capacity;

    private readonly double[] running = new double[ParticleBlock.BlocksFor(particles) * Capacity];
    private readonly double[] carried = new double[ParticleBlock.BlocksFor(particles) * Capacity];
    private readonly BlockSums[] sums = new BlockSums[ParticleBlock.BlocksFor(particles)];
    private readonly double[] scales = new double[ParticleBlock.BlocksFor(particles)];
    private readonly double[] offsets = new double[ParticleBlock.BlocksFor(particles) + 1];

    /// <summary>The log of the mean weight: the log likelihood of the steps since resampling.</summary>
    public double LogMean { get; private set; }

    public double EffectiveSize { get; private set; }

    public bool AreEqual { get; private set; }

    /// <summary>Where the model writes a step's log weights.</summary>
    public Span<double> LogWeights(int block) => running.AsSpan(block * Capacity, Capacity);

    public bool IsAlive(int particle) => carried[particle] > double.NegativeInfinity;

    public bool AnyAlive(int block) => sums[block].LogScale > double.NegativeInfinity;

    /// <summary>Adds a step's log weights to those carried, and makes running totals relative to the block's largest.</summary>
    /// <param name="weightsAreFresh">Whether nothing is carried.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accumulate(int block, bool weightsAreFresh)
    {
        var count = ParticleBlock.CountIn(block, particles);
        var soFar = carried.AsSpan(block * Capacity, Capacity);
        var weights = LogWeights(block);
        if (weightsAreFresh)
            soFar.Clear();

        // Lanes past the last particle repeat the first, so that whole vectors have the right extremes.
        weights[count..].Fill(weights[0]);
        var (smallest, largest) = Carry(
            MemoryMarshal.Cast<double, Vector<double>>(soFar),
            MemoryMarshal.Cast<double, Vector<double>>(weights)
        );
        if (!(largest < double.PositiveInfinity))
            throw new ArithmeticException("The model gave a particle a weight that is infinite or not a number.");

        var equal = smallest == largest;
        for (var i = 0; i < Capacity; i += Vector<double>.Count)
            (equal ? Vector<double>.One : Portable.Exp(new Vector<double>(soFar[i..]) - Vector.Create(largest))).CopyTo(
                weights[i..]
            );

        weights = weights[..count];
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

    /// <summary>Adds the terms to the sums, and gives the extremes, which are NaN if any sum is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Smallest, double Largest) Carry(
        Span<Vector<double>> sums,
        ReadOnlySpan<Vector<double>> terms
    )
    {
        var least = Vector.Create(double.PositiveInfinity);
        var most = Vector.Create(double.NegativeInfinity);
        for (var v = 0; v < sums.Length; v++)
        {
            sums[v] += terms[v];
            least = Vector.Min(least, sums[v]);
            most = Vector.Max(most, sums[v]);
        }

        var (smallest, largest) = (least[0], most[0]);
        for (var lane = 1; lane < Vector<double>.Count; lane++)
            (smallest, largest) = (Math.Min(smallest, least[lane]), Math.Max(largest, most[lane]));
        return (smallest, largest);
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
