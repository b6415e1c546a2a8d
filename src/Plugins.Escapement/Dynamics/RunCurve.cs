using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Escapement.Dynamics;

/// <summary>
/// The share of a run that enters, and that is alive, on each day (Su et al. 2001, equations 2 to 5). Of day k's fish, the
/// share alive on day t is k + l(k) - t, held between 0 and 1. One thread uses it at a time.
/// </summary>
internal sealed class RunCurve
{
    /// <summary>Log weights are held above this, so that none becomes subnormal and slow.</summary>
    private const double Negligible = -400;

    /// <summary>Days are summed in blocks of this many, which every vector width divides.</summary>
    private const int Block = 8;

    private readonly int first;
    private readonly int length;
    private readonly double decline;

    // All by days since the window opened.
    private readonly double[] decay;
    private readonly double[] weights;

    /// <summary>The sum of the weights before each block. The last is their total.</summary>
    private readonly double[] before;
    private double firstLife;

    /// <summary>The entry day whose fish die soonest. Earlier fish outlive them, because life falls faster than time passes.</summary>
    private int soonest;

    public RunCurve(IReadOnlyList<int> window, double decline)
    {
        first = window[0];
        this.decline = decline;
        length = window[1] - first + 1;
        decay = [.. Enumerable.Range(0, length).Select(k => Portable.Exp(-decline * k))];
        weights = new double[(length + Block - 1) / Block * Block];
        before = new double[weights.Length / Block + 1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(Timing timing, StreamLife life)
    {
        FillWeights(timing.Mean - first, Portable.Exp(-2 * timing.LogSd));
        firstLife = life.IsMean
            ? life.Days * Portable.Exp(timing.LogLife) / MeanDecay()
            : life.Days * Portable.Exp(Math.Min(timing.LogLife + decline * (timing.Mean - first), 600));
        soonest = decline > 0 ? (int)Math.Clamp(Portable.Log(firstLife * decline) / decline, -1, length - 1) : -1;
    }

    public double Entering(int day) => day >= first && day - first < length ? weights[day - first] / before[^1] : 0;

    public void Alive(ReadOnlySpan<int> days, Span<double> shares)
    {
        for (var i = 0; i < days.Length; i++)
            shares[i] = Alive(days[i]);
    }

    /// <summary>Only living fish are summed, and never the dead subtracted, so the tails keep their relative accuracy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Alive(int day)
    {
        var t = day - first;
        var latest = Math.Min(t, length - 1);
        var early = Math.Min(soonest, latest);
        var alive = 0.0;
        for (var k = latest; k > early && Left(k, t) is var left and > 0; k--)
            alive += left < 1 ? weights[k] * left : weights[k];

        // Among the early fish the day of death falls with the day of entry, so those wholly alive come first.
        var whole = -1;
        for (var after = early + 1; after - whole > 1; )
        {
            var middle = (whole + after) >> 1;
            if (Left(middle, t) >= 1)
                whole = middle;
            else
                after = middle;
        }

        for (var k = whole + 1; k <= early && Left(k, t) is var left and > 0; k++)
            alive += weights[k] * left;
        for (var k = (whole + 1) / Block * Block; k <= whole; k++)
            alive += weights[k];
        return (alive + before[(whole + 1) / Block]) / before[^1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Left(int k, int t) => firstLife * decay[k] + (k - t);

    /// <summary>The normal curve's heights, relative to the highest in the window, so that a distant mean cannot underflow them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillWeights(double mean, double precision)
    {
        if (mean >= 0 && mean < length && precision * weights.Length * weights.Length < -2 * Negligible)
            FillByRatios(mean, precision);
        else
            FillDirectly(mean, precision);

        for (var k = length; k < weights.Length; k++)
            weights[k] = 0;

        var rest = weights.AsSpan();
        var sum = 0.0;
        for (var block = 1; rest.Length >= Block; block++, rest = rest[Block..])
            before[block] = sum += rest[0] + rest[1] + (rest[2] + rest[3]) + (rest[4] + rest[5] + (rest[6] + rest[7]));
    }

    private void FillDirectly(double mean, double precision)
    {
        var gap = Math.Clamp(Math.Round(mean), 0, length - 1) - mean;
        for (var k = 0; k < length; k++)
            weights[k] = Math.Max(Negligible, (gap * gap - (k - mean) * (k - mean)) * precision / 2);
        Portable.ExpInPlace(weights);
    }

    /// <summary>Heights a block apart have ratios that shrink geometrically, so three exponentials give a whole lane. None may underflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillByRatios(double mean, double precision)
    {
        var heights = MemoryMarshal.Cast<double, Vector<double>>(weights.AsSpan());
        var stride = Block / Vector<double>.Count;
        var shrink = Portable.Exp(-precision * Block * Block);
        for (var lane = 0; lane < stride; lane++)
        {
            var distance =
                Vector<double>.Indices + Vector.Create<double>(lane * Vector<double>.Count) - Vector.Create(mean);
            var height = Portable.Exp(distance * distance * (-precision / 2));
            var ratio = Portable.Exp((distance + Vector.Create(Block / 2.0)) * (-precision * Block));
            for (var i = lane; i < heights.Length; i += stride)
            {
                heights[i] = height;
                height *= ratio;
                ratio *= shrink;
            }
        }
    }

    private double MeanDecay()
    {
        var sum = 0.0;
        for (var k = 0; k < length; k++)
            sum += weights[k] * decay[k];
        return sum / before[^1];
    }
}
