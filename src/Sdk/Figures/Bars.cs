using Pipeline.Numerics.Statistics;

namespace Pipeline.Sdk.Figures;

/// <summary>A bar from 0 to each point, for amounts such as catches, or for a <see cref="Histogram"/>.</summary>
/// <param name="Points">The middle of each bar's top.</param>
/// <param name="Width">The room that each bar has, in the units of x.</param>
public sealed record Bars(IReadOnlyList<Point> Points, double Width) : Layer
{
    private const double LowestQuantile = 0.005;
    private const double HighestQuantile = 0.995;

    /// <summary>
    /// The density of some values. The outermost 0.5% at each end is left out, so that a long tail does not flatten
    /// the rest. Values that are not finite are ignored, and values that do not vary give no bars.
    /// </summary>
    public static Bars Histogram(IEnumerable<double> values, int bins = 30)
    {
        var sorted = Sample.Sorted([.. values.Where(double.IsFinite)]);
        if (sorted.Length == 0)
            return Empty();

        var low = Sample.Quantile(sorted, LowestQuantile);
        var high = Sample.Quantile(sorted, HighestQuantile);
        if (low == high)
            return Empty();

        var width = (high - low) / bins;
        var counts = new int[bins];
        foreach (var value in sorted.Where(value => value >= low && value <= high))
        {
            var bin = Math.Min(bins - 1, (int)((value - low) / width));
            counts[bin]++;
        }

        var tops = counts.Select((count, bin) => new Point(low + (bin + 0.5) * width, count / (width * sorted.Length)));
        return new Bars([.. tops], width);
    }

    private static Bars Empty() => new([], Width: 1);
}
