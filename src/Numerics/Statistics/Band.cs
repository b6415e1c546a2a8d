namespace Pipeline.Numerics.Statistics;

/// <summary>A median with its central 95% interval.</summary>
public readonly record struct Band(double Lower, double Median, double Upper)
{
    public static Band Of(ReadOnlySpan<double> draws)
    {
        var sorted = Sample.Sorted(draws);
        return new Band(Sample.Quantile(sorted, 0.025), Sample.Quantile(sorted, 0.5), Sample.Quantile(sorted, 0.975));
    }
}
