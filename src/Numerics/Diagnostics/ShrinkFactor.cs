using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>The factor of Gelman and Rubin (1992), with the degrees of freedom of Brooks and Gelman (1998).</summary>
/// <param name="Upper">Its 97.5% quantile.</param>
internal sealed record ShrinkFactor(double Estimate, double Upper)
{
    /// <summary>From the second half of each of two or more chains. Null if none of those halves varies.</summary>
    public static ShrinkFactor? Of(IReadOnlyList<double[]> chains)
    {
        var halves = chains.Select(chain => chain[((chain.Length + 1) / 2)..]).ToArray();
        double n = halves[0].Length;
        double m = halves.Length;
        var variances = Array.ConvertAll(halves, half => Sample.Variance(half));
        var means = Array.ConvertAll(halves, half => Sample.Mean(half));
        var within = Sample.Mean(variances);
        if (!(within > 0) || m < 2)
            return null;

        // Everything is in units of the variance within chains, so that the draws' own scale cannot underflow.
        var grand = Sample.Mean(means);
        var relative = Array.ConvertAll(variances, variance => variance / within);
        var offsets = Array.ConvertAll(means, mean => (mean - grand) * (mean - grand) / within);
        var between = (1 + 1 / m) * Sample.Variance(means) / within;
        var keep = (n - 1) / n;
        var withinError = Sample.Variance(relative) / m;
        var pooledError =
            keep * keep * withinError
            + 2 * between * between / (m - 1)
            + 2 * keep * (1 + 1 / m) * Sample.Covariance(relative, offsets) / m;
        var inverseFreedom = pooledError / (2 * (keep + between) * (keep + between));
        var correction = (1 + 3 * inverseFreedom) / (1 + inverseFreedom);
        return new ShrinkFactor(
            Math.Sqrt(correction * (keep + between)),
            Math.Sqrt(correction * (keep + FisherF.Quantile(0.975, m - 1, 2 / withinError) * between))
        );
    }
}
