using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>
/// Negative binomial counts, in place of equations 6 and 8. They are not in the paper. Their dispersion is the size k,
/// and a count's variance is mean + mean^2 / k.
/// </summary>
internal sealed class NegativeBinomialErrors : CountErrors
{
    /// <summary>
    /// Fish added to every expected count. A normal curve's tails fall so fast that one stray fish, weeks from the
    /// run, would otherwise decide its width.
    /// </summary>
    private const double Strays = 0.1;

    public override string DispersionName => "size";

    public override PointFit Fit(double count, double expected, double peakCount, double dispersion)
    {
        var mean = expected + Strays;
        var variance = mean + mean * mean / dispersion;
        var logLikelihood = LogPowers(count, mean, dispersion) + LogCoefficient(count, dispersion);
        return new PointFit(mean, variance, logLikelihood);
    }

    public override double LogLikelihoodOfRun(
        ObservedYear year,
        double[] sharesAlive,
        double visible,
        double dispersion
    )
    {
        var sum = 0.0;
        for (var i = 0; i < sharesAlive.Length; i++)
            sum += LogPowers(year.Counts[i], visible * sharesAlive[i] + Strays, dispersion);
        return sum;
    }

    public override double LogNormaliser(ObservedYear year, double dispersion)
    {
        var sum = 0.0;
        foreach (var count in year.Counts)
            sum += LogCoefficient(count, dispersion);
        return sum;
    }

    /// <summary>A negative binomial count is a Poisson count whose rate has a gamma distribution.</summary>
    public override double Draw(double expected, double expectedPeak, double dispersion, RandomStream random)
    {
        var rate = (expected + Strays) * random.NextGamma(dispersion) / dispersion;
        return Counts.Poisson(rate, random.NextNormal());
    }

    /// <summary>The log of p^size (1 - p)^count, where p = size / (size + mean).</summary>
    private static double LogPowers(double count, double mean, double size) =>
        -size * Portable.Log1P(mean / size) - count * Portable.Log1P(size / mean);

    /// <summary>The log of the binomial coefficient that multiplies those powers.</summary>
    private static double LogCoefficient(double count, double size) =>
        Gamma.LogGamma(count + size) - Gamma.LogGamma(size) - Gamma.LogGamma(count + 1);
}
