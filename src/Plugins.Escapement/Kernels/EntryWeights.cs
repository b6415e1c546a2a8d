using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Plugins.Escapement.Kernels;

/// <summary>
/// The fast form of <see cref="Arrivals"/> (Su et al. 2001, equation 2). A day's weight over <see cref="Total"/> is
/// <see cref="Arrivals.Share"/>. Days count from 0 at the start of the window.
/// </summary>
internal sealed class EntryWeights
{
    /// <summary>Log weights are held above this, so that no weight becomes subnormal and slow.</summary>
    private const double LowestLogWeight = -400;

    /// <summary>
    /// Days are summed in blocks of this many. Every vector width divides it, so the bits never vary.
    /// </summary>
    private const int Block = 8;

    private readonly int dayCount;

    /// <summary>The weight of each day, padded with zeros to a whole number of blocks.</summary>
    private readonly double[] weights;

    /// <summary>The sum of the weights before each block. The last is their total.</summary>
    private readonly double[] sumsBefore;

    public EntryWeights(int dayCount)
    {
        this.dayCount = dayCount;
        var blocks = (dayCount + Block - 1) / Block;
        weights = new double[blocks * Block];
        sumsBefore = new double[blocks + 1];
    }

    /// <summary>Psi, on the weights' scale.</summary>
    public double Total => sumsBefore[^1];

    public double this[int day] => weights[day];

    /// <param name="meanDay">M, counted from the start of the window.</param>
    /// <param name="precision">1 / S^2.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(double meanDay, double precision)
    {
        var peaksInWindow = meanDay >= 0 && meanDay < dayCount;
        var cannotUnderflow = precision * weights.Length * weights.Length < -2 * LowestLogWeight;
        if (peaksInWindow && cannotUnderflow)
            FillByRatios(meanDay, precision);
        else
            FillDirectly(meanDay, precision);

        for (var padding = dayCount; padding < weights.Length; padding++)
            weights[padding] = 0;
        SumBlocks();
    }

    /// <summary>Adds the weights of the first <paramref name="days"/> days to a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AddFirst(int days, double sum)
    {
        var wholeBlocks = days / Block;
        for (var day = wholeBlocks * Block; day < days; day++)
            sum += weights[day];
        return sum + sumsBefore[wholeBlocks];
    }

    /// <summary>
    /// Takes one exponential a day. The weights are relative to the highest in the window, so that a distant mean
    /// cannot make them all underflow.
    /// </summary>
    private void FillDirectly(double meanDay, double precision)
    {
        var leastDistance = Math.Clamp(Math.Round(meanDay), 0, dayCount - 1) - meanDay;
        for (var day = 0; day < dayCount; day++)
        {
            var distance = day - meanDay;
            var logWeight = (leastDistance * leastDistance - distance * distance) * precision / 2;
            weights[day] = Math.Max(LowestLogWeight, logWeight);
        }

        Portable.ExpInPlace(weights);
    }

    /// <summary>
    /// Takes exponentials for the first block only. On a normal curve, the ratio of one height to the height a block
    /// earlier shrinks by the same factor from each block to the next, so multiplication gives the other blocks. A
    /// height that underflowed would spoil all that follow it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillByRatios(double meanDay, double precision)
    {
        var heights = MemoryMarshal.Cast<double, Vector<double>>(weights.AsSpan());
        var vectorsPerBlock = Block / Vector<double>.Count;
        var shrinkage = Portable.Exp(-precision * Block * Block);
        for (var first = 0; first < vectorsPerBlock; first++)
        {
            var days = Vector<double>.Indices + Vector.Create<double>(first * Vector<double>.Count);
            var distance = days - Vector.Create(meanDay);
            var height = Portable.Exp(distance * distance * (-precision / 2));
            var ratio = Portable.Exp((distance + Vector.Create(Block / 2.0)) * (-precision * Block));
            for (var i = first; i < heights.Length; i += vectorsPerBlock)
            {
                heights[i] = height;
                height *= ratio;
                ratio *= shrinkage;
            }
        }
    }

    /// <summary>Adds each block's weights in pairs, which the processor can do side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SumBlocks()
    {
        var rest = weights.AsSpan();
        var sum = 0.0;
        for (var block = 1; rest.Length >= Block; block++)
        {
            var firstHalf = (rest[0] + rest[1]) + (rest[2] + rest[3]);
            var secondHalf = (rest[4] + rest[5]) + (rest[6] + rest[7]);
            sum += firstHalf + secondHalf;
            sumsBefore[block] = sum;
            rest = rest[Block..];
        }
    }
}
