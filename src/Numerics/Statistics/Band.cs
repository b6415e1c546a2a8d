namespace Pipeline.Numerics.Statistics;

/// <summary>A median with its central 95% interval. Use it to summarise draws for a table or a figure.</summary>
/// <param name="Lower">The 2.5% quantile.</param>
/// <param name="Median">The 50% quantile.</param>
/// <param name="Upper">The 97.5% quantile.</param>
public readonly record struct Band(double Lower, double Median, double Upper)
{
    // The probabilities below the two ends of a central 95% interval.
    internal const double LowerLevel = 0.025;
    internal const double UpperLevel = 0.975;

    /// <summary>The band of one or more equally weighted draws, in any order.</summary>
    public static Band Of(ReadOnlySpan<double> draws) => OfSorted(Sample.Sorted(draws));

    internal static Band OfSorted(ReadOnlySpan<double> sorted) =>
        new(Sample.Quantile(sorted, LowerLevel), Sample.Quantile(sorted, 0.5), Sample.Quantile(sorted, UpperLevel));
}
