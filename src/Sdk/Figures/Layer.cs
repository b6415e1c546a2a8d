using Pipeline.Numerics.Statistics;

namespace Pipeline.Sdk.Figures;

/// <summary>A place on a panel, with any interval about it. One that is not a number is left out, and breaks a line.</summary>
public readonly record struct Point(double X, double Y, double Lower = double.NaN, double Upper = double.NaN)
{
    public static Point Of(double x, double? y, double? lower = null, double? upper = null) =>
        new(x, y ?? double.NaN, lower ?? double.NaN, upper ?? double.NaN);
}

/// <summary>Something drawn on a panel.</summary>
public abstract record Layer
{
    private protected Layer() { }

    /// <summary>Its name in the figure's key. Layers with the same label look the same.</summary>
    public string? Label { get; init; }

    /// <summary>Whether it is drawn in grey, as observations and backgrounds are.</summary>
    public bool IsNeutral { get; init; }
}

/// <summary>A line through the points, in a band if they have intervals.</summary>
public sealed record Line(IReadOnlyList<Point> Points) : Layer
{
    /// <summary>Whether it is one of many, and so drawn fine and unbroken.</summary>
    public bool IsThin { get; init; }
}

/// <summary>A mark at each point, with a whisker for its interval.</summary>
public sealed record Dots(IReadOnlyList<Point> Points) : Layer;

/// <summary>A bar from 0 to each point.</summary>
public sealed record Bars(IReadOnlyList<Point> Points, double Width) : Layer
{
    /// <summary>The density of some values. The outermost 0.5% at each end is left out, so that a long tail does not flatten the rest.</summary>
    public static Bars Histogram(IEnumerable<double> values, int bins = 30)
    {
        var sorted = Sample.Sorted([.. values.Where(double.IsFinite)]);
        if (
            sorted.Length == 0
            || (Sample.Quantile(sorted, 0.005), Sample.Quantile(sorted, 0.995)) is var (low, high) && low == high
        )
            return new Bars([], 1);

        var (counts, width) = (new int[bins], (high - low) / bins);
        foreach (var value in sorted.Where(value => value >= low && value <= high))
            counts[Math.Min(bins - 1, (int)((value - low) / width))]++;
        return new Bars(
            [.. counts.Select((count, bin) => new Point(low + (bin + 0.5) * width, count / (width * sorted.Length)))],
            width
        );
    }
}

/// <summary>A reference line across the panel, at a value of x or of y.</summary>
public sealed record Rule(double? X = null, double? Y = null) : Layer;

public enum Tone
{
    Good,
    Caution,
    Bad,
}

/// <summary>A tinted rectangle. Its edges may be infinite.</summary>
public sealed record Zone(double Left, double Right, double Bottom, double Top, Tone Tone) : Layer;

/// <summary>Cells at whole x and y, darker where the value is greater. All of a figure's share one scale from 0, which the label names.</summary>
public sealed record Heat(IReadOnlyList<HeatCell> Cells) : Layer;

public readonly record struct HeatCell(int X, int Y, double Value);
