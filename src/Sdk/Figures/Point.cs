namespace Pipeline.Sdk.Figures;

/// <summary>
/// One datum of a <see cref="Line"/>, <see cref="Dots"/> or <see cref="Bars"/> layer, with any interval about it.
/// A point whose x or y is NaN is left out, and makes a gap in a line.
/// </summary>
/// <param name="Lower">The lower end of the interval, or NaN if there is none.</param>
/// <param name="Upper">The upper end of the interval, or NaN if there is none.</param>
public readonly record struct Point(double X, double Y, double Lower = double.NaN, double Upper = double.NaN)
{
    /// <summary>A point from values that may be missing, as a table's cells may. Null becomes NaN.</summary>
    public static Point Of(double x, double? y, double? lower = null, double? upper = null) =>
        new(x, y ?? double.NaN, lower ?? double.NaN, upper ?? double.NaN);
}
