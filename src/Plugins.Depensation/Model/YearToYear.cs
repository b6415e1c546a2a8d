namespace Pipeline.Plugins.Depensation.Model;

/// <summary>How much a series changes from one year to the next.</summary>
internal static class YearToYear
{
    /// <summary>An sd from successive differences, which trends and runs of good years do not inflate.</summary>
    public static double Scatter(double[] values)
    {
        var changes = values.Zip(values.Skip(1), (before, after) => after - before);
        return Math.Sqrt(changes.Average(change => change * change) / 2);
    }
}
