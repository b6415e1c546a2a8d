using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Numerics.Particles;

/// <summary>
/// The weights that particles have gathered since they were last resampled, and their running totals. Each block is
/// summed by itself and the blocks are then joined in order, so the totals are the same on any number of threads.
/// </summary>
internal sealed class ParticleWeights(int particles)
{
    private const int Capacity = ParticleBlock.Capacity;

    /// <summary>
    /// The model writes a step's log weights here. <see cref="Accumulate"/> then replaces them by the running total of
    /// the weights within each block, relative to the block's largest.
    /// </summary>
    private readonly double[] running = new double[ParticleBlock.BlocksFor(particles) * Capacity];

    /// <summary>Each particle's log weight, summed over the steps since resampling.</summary>
    private readonly double[] carried = new double[ParticleBlock.BlocksFor(particles) * Capacity];

    private readonly BlockSums[] blockSums = new BlockSums[ParticleBlock.BlocksFor(particles)];

    /// <summary>Each block's largest weight over the largest of all, which puts the blocks on one scale.</summary>
    private readonly double[] blockScales = new double[ParticleBlock.BlocksFor(particles)];

    /// <summary>
    /// The total weight before each block, on that scale. A last entry holds the total of all blocks.
    /// </summary>
    private readonly double[] totalsBefore = new double[ParticleBlock.BlocksFor(particles) + 1];

    /// <summary>The log of the mean weight, which is the log likelihood of the steps since resampling.</summary>
    public double LogMean { get; private set; }

    /// <summary>Kish's effective number of particles.</summary>
    public double EffectiveSize { get; private set; }

    /// <summary>Whether every particle has the same weight.</summary>
    public bool AreEqual { get; private set; }

    private double Total => totalsBefore[^1];

    /// <summary>Where the model writes a step's log weights.</summary>
    public Span<double> LogWeights(int block) => running.AsSpan(block * Capacity, Capacity);

    public bool IsAlive(int particle) => carried[particle] > double.NegativeInfinity;

    public bool AnyAlive(int block) => blockSums[block].LogLargest > double.NegativeInfinity;

    /// <summary>
    /// Adds a step's log weights to those that a block carries, and makes the block's running totals.
    /// </summary>
    /// <param name="weightsAreFresh">Whether to carry nothing from earlier steps.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accumulate(int block, bool weightsAreFresh)
    {
        var count = ParticleBlock.CountIn(block, particles);
        var logWeights = carried.AsSpan(block * Capacity, Capacity);
        var row = LogWeights(block);
        if (weightsAreFresh)
            logWeights.Clear();

        // Lanes past the last particle repeat the first, so that whole vectors have the right extremes.
        row[count..].Fill(row[0]);
        var extremes = AddAndFindExtremes(Vectors.Over(logWeights), Vectors.Over(row));
        if (!(extremes.Largest < double.PositiveInfinity))
            throw new ArithmeticException("The model gave a particle a weight that is infinite or not a number.");

        // Next the row takes the weights relative to the largest.
        var areEqual = extremes.Smallest == extremes.Largest;
        var logLargest = Vector.Create(extremes.Largest);
        for (var i = 0; i < Capacity; i += Vector<double>.Count)
        {
            var logRelative = new Vector<double>(logWeights[i..]) - logLargest;
            var relative = areEqual ? Vector<double>.One : Portable.Exp(logRelative);
            relative.CopyTo(row[i..]);
        }

        // Lastly it takes their running total.
        var total = 0.0;
        var squares = 0.0;
        foreach (ref var entry in row[..count])
        {
            squares += entry * entry;
            total += entry;
            entry = total;
        }

        blockSums[block] = new BlockSums(extremes.Largest, total, squares, areEqual);
    }

    /// <summary>Joins the blocks' totals, once all have been accumulated. False if every weight is zero.</summary>
    public bool TryJoinBlocks()
    {
        var logLargest = double.NegativeInfinity;
        foreach (var sums in blockSums)
            logLargest = Math.Max(logLargest, sums.LogLargest);
        if (double.IsNegativeInfinity(logLargest))
            return false;

        var squares = 0.0;
        AreEqual = true;
        for (var block = 0; block < blockSums.Length; block++)
        {
            var sums = blockSums[block];
            var scale = Portable.Exp(sums.LogLargest - logLargest);
            blockScales[block] = scale;
            totalsBefore[block + 1] = totalsBefore[block] + scale * sums.Total;
            squares += scale * scale * sums.Squares;
            AreEqual &= sums.AreEqual && sums.LogLargest == logLargest;
        }

        LogMean = logLargest + Portable.Log(Total / particles);
        EffectiveSize = Total * Total / squares;
        return true;
    }

    /// <summary>
    /// For each of some ascending shares of the total weight, finds the particle whose weight spans it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Locate(ReadOnlySpan<double> shares, Span<int> found)
    {
        var total = Total;
        var lastPosition = Math.BitDecrement(total);
        var block = -1;
        var particle = 0;
        for (var i = 0; i < shares.Length; i++)
        {
            // Rounding could take a position up to the total, which no particle spans.
            var position = shares[i] * total;
            position = position < lastPosition ? position : lastPosition;

            var isPastBlock = totalsBefore[block + 1] <= position;
            if (isPastBlock)
            {
                block = BlockAt(position);
                particle = block * Capacity;
            }

            var before = totalsBefore[block];
            var scale = blockScales[block];
            while (before + scale * running[particle] <= position)
                particle++;
            found[i] = particle;
        }
    }

    /// <summary>
    /// Adds the terms to the sums, and returns the extremes of the sums. Those are NaN if any sum is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Extremes AddAndFindExtremes(Span<Vector<double>> sums, ReadOnlySpan<Vector<double>> terms)
    {
        var smallestByLane = Vector.Create(double.PositiveInfinity);
        var largestByLane = Vector.Create(double.NegativeInfinity);
        for (var v = 0; v < sums.Length; v++)
        {
            sums[v] += terms[v];
            smallestByLane = Vector.Min(smallestByLane, sums[v]);
            largestByLane = Vector.Max(largestByLane, sums[v]);
        }

        var smallest = smallestByLane[0];
        var largest = largestByLane[0];
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            smallest = Math.Min(smallest, smallestByLane[lane]);
            largest = Math.Max(largest, largestByLane[lane]);
        }

        return new Extremes(smallest, largest);
    }

    /// <summary>The block whose weight spans a position, by binary search.</summary>
    private int BlockAt(double position)
    {
        var low = 0;
        var high = blockSums.Length - 1;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (totalsBefore[middle + 1] <= position)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    /// <summary>The smallest and the largest log weight in a block.</summary>
    private readonly record struct Extremes(double Smallest, double Largest);

    /// <summary>The sums of one block's weights and of their squares, relative to its largest weight.</summary>
    private readonly record struct BlockSums(double LogLargest, double Total, double Squares, bool AreEqual);
}
