using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Streams.Model;

/// <summary>
/// How a count scatters about the fitted run. Its variance is the dispersion times its expected value, as in a
/// quasi-Poisson regression, and its deviance residual is normal. Near the run, that is the same as a normal error in
/// the count's square root. Far from it, a few stragglers are unsurprising, but a large count cannot pass for noise.
/// </summary>
/// <param name="LogExpected">The log of the fish that could be seen on the day.</param>
/// <param name="Dispersion">From <see cref="DispersionOf"/>.</param>
internal readonly record struct DevianceErrors(double LogExpected, double Dispersion)
{
    /// <summary>Anything below this is recorded as a count of zero.</summary>
    public const double ZeroBelow = 0.5;

    /// <summary>
    /// Where the log of a count over its expected value is smaller than this, the deviance loses its digits.
    /// </summary>
    public const double NearExpected = 1e-3;

    /// <summary>
    /// A simulated count is sought within this factor's log of the dispersion plus the expected count.
    /// </summary>
    private const double LogSearchReach = 5;

    /// <summary>Halving the range so many times finds a count to the last digit.</summary>
    private const int Halvings = 60;

    public double Expected => Portable.Exp(LogExpected);

    /// <summary>
    /// The error follows the fitted run, not the counts, so a run of almost no fish cannot explain a large count. At
    /// the peak of a large run, a count's CV is twice sigma. The 1 is the scatter of a Poisson count.
    /// </summary>
    /// <param name="countSd">
    /// Sigma, the standard deviation of a count's root at the peak, as a share of that root.
    /// </param>
    public static double DispersionOf(double expectedAtPeak, double countSd) =>
        1 + 4 * countSd * countSd * expectedAtPeak;

    /// <summary>The deviance residual, which is a standard normal variable.</summary>
    public double Residual(double count)
    {
        var logRatio = Portable.Log(count) - LogExpected;
        return logRatio * Math.Sqrt(count * Bend(logRatio) / Dispersion);
    }

    /// <summary>The log density of a count, or the log probability of a zero.</summary>
    public double LogLikelihood(double count)
    {
        if (count == 0)
            return Normal.LogCdf(Residual(ZeroBelow));

        // This is the log of the slope of the residual against the count.
        var bend = Bend(Portable.Log(count) - LogExpected);
        var logJacobian = -Portable.Log(count * bend * Dispersion) / 2;
        return Normal.LogDensity(Residual(count)) + logJacobian;
    }

    /// <summary>
    /// The mean and variance are those of the quasi-Poisson, which this distribution has only roughly.
    /// </summary>
    public PointFit Fit(double count) => new(Expected, Dispersion * (Expected + Dispersion / 4), LogLikelihood(count));

    /// <summary>A simulated count. It is not rounded, so that it follows the likelihood exactly.</summary>
    public double Draw(RandomStream random)
    {
        var residual = random.NextNormal();
        if (residual < Residual(ZeroBelow))
            return 0;

        var logLow = Portable.Log(ZeroBelow);
        var logHigh = Portable.Log(Expected + Dispersion) + LogSearchReach;
        for (var halving = 0; halving < Halvings; halving++)
        {
            var logMiddle = (logLow + logHigh) / 2;
            if (Residual(Portable.Exp(logMiddle)) < residual)
                logLow = logMiddle;
            else
                logHigh = logMiddle;
        }

        return Portable.Exp(logHigh);
    }

    /// <summary>
    /// The Poisson deviance, 2 (y ln(y / mu) - y + mu), over its value for small errors, y ln(y / mu)^2.
    /// </summary>
    private static double Bend(double logRatio)
    {
        if (Math.Abs(logRatio) < NearExpected)
            return 1 - logRatio / 3 + logRatio * logRatio / 12;

        return 2 * (logRatio - 1 + Portable.Exp(-logRatio)) / (logRatio * logRatio);
    }
}
