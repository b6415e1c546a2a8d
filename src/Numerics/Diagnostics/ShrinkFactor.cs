using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>
/// The potential scale reduction factor of Gelman and Rubin (1992), with the correction for degrees of freedom of
/// Brooks and Gelman (1998). It is near 1 when the chains agree.
/// </summary>
/// <param name="Upper">The factor's 97.5% quantile.</param>
internal sealed record ShrinkFactor(double Estimate, double Upper)
{
    /// <summary>Uses the second half of each chain. Null if there is one chain, or none of the halves varies.</summary>
    public static ShrinkFactor? Of(IReadOnlyList<double[]> chains)
    {
        var halves = chains.Select(SecondHalf).ToArray();

        // As in the papers, there are m chains of n draws.
        double n = halves[0].Length;
        double m = halves.Length;
        var variances = Array.ConvertAll(halves, half => Sample.Variance(half));
        var means = Array.ConvertAll(halves, half => Sample.Mean(half));
        var meanVariance = Sample.Mean(variances);
        if (!(meanVariance > 0) || m < 2)
            return null;

        // Everything is in units of the variance within chains, so that tiny draws cannot underflow.
        var grandMean = Sample.Mean(means);
        var relativeVariances = Array.ConvertAll(variances, variance => variance / meanVariance);
        var squaredOffsets = Array.ConvertAll(means, mean => (mean - grandMean) * (mean - grandMean) / meanVariance);

        // The pooled variance has a part from within the chains and a part from between them.
        var within = (n - 1) / n;
        var between = (1 + 1 / m) * Sample.Variance(means) / meanVariance;
        var pooled = within + between;

        // The sampling variance of the pooled variance gives its degrees of freedom d, and so (d + 3) / (d + 1).
        var varianceOfMeanVariance = Sample.Variance(relativeVariances) / m;
        var fromWithin = within * within * varianceOfMeanVariance;
        var fromBetween = 2 * between * between / (m - 1);
        var fromCovariance = 2 * within * (1 + 1 / m) * Sample.Covariance(relativeVariances, squaredOffsets) / m;
        var inverseFreedom = (fromWithin + fromBetween + fromCovariance) / (2 * pooled * pooled);
        var correction = (1 + 3 * inverseFreedom) / (1 + inverseFreedom);

        var upperRatio = FisherF.Quantile(Band.UpperLevel, m - 1, 2 / varianceOfMeanVariance);
        var upperPooled = within + upperRatio * between;
        return new ShrinkFactor(Math.Sqrt(correction * pooled), Math.Sqrt(correction * upperPooled));
    }

    private static double[] SecondHalf(double[] chain) => chain[((chain.Length + 1) / 2)..];
}
