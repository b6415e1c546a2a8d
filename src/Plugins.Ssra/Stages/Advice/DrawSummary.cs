using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Stages.Advice;

/// <summary>Estimates from one value for each posterior draw, with their Monte Carlo errors.</summary>
internal static class DrawSummary
{
    /// <summary>Few enough that each batch is long, and enough to estimate their spread.</summary>
    private const int Batches = 20;

    public static Estimate Quantile(string name, string unit, double[] values, double p)
    {
        var sorted = Sample.Sorted(values);
        return new Estimate
        {
            Parameter = name,
            Unit = unit,
            Value = Sample.Quantile(sorted, p),
            Mcse = QuantileError(values, sorted, p),
        };
    }

    /// <summary>
    /// A statistic's Monte Carlo error, or null with too few draws. Neighbouring draws may repeat one another, so it
    /// comes from the spread between batches of neighbours.
    /// </summary>
    public static double? BatchError(double[] values, Func<double[], double> statistic)
    {
        var batchSize = (values.Length + Batches - 1) / Batches;
        double[] byBatch = [.. values.Chunk(batchSize).Select(statistic)];
        return byBatch.Length > 1 ? Sample.Sd(byBatch) / Math.Sqrt(byBatch.Length) : null;
    }

    /// <summary>
    /// The error of the share of draws below the quantile, times the slope of the quantiles there. The spread of each
    /// batch's own quantile would be too small, since a batch is too short to reach into a tail.
    /// </summary>
    private static double? QuantileError(double[] values, double[] sorted, double p)
    {
        var quantile = Sample.Quantile(sorted, p);
        var shareError = BatchError(values, batch => batch.Average(value => value <= quantile ? 1.0 : 0));
        if (shareError is not > 0)
            return shareError;

        var low = Math.Max(0, p - shareError.Value);
        var high = Math.Min(1, p + shareError.Value);
        var slope = (Sample.Quantile(sorted, high) - Sample.Quantile(sorted, low)) / (high - low);
        return shareError * slope;
    }
}
