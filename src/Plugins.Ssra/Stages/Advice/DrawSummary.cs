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
        return new Estimate
        {
            Parameter = name,
            Unit = unit,
            Value = QuantileOf(values),
            Mcse = BatchError(values, QuantileOf),
        };

        double QuantileOf(double[] sample) => Sample.Quantile(Sample.Sorted(sample), p);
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
}
