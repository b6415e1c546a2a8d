using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>
/// Normal errors in the transformed counts (equations 6 to 8). Their dispersion is the variance sigma2. The paper
/// speaks of transforming the counts. We transform the expected counts too, so that E stays a number of fish.
/// </summary>
internal sealed class NormalErrors(Transformation transformation) : CountErrors
{
    /// <summary>Counts from 0 up to this round to zero.</summary>
    private const double LargestZero = 0.5;

    public override string DispersionName => "sigma2";

    /// <summary>The transformations of "The hierarchical model", after equation 9.</summary>
    public override double Transform(double count, double peakCount) =>
        transformation switch
        {
            Transformation.Scale => count / peakCount,
            Transformation.Sqrt => Math.Sqrt(count),
            _ => Portable.Log(count + 1),
        };

    /// <summary>
    /// Not in the paper, whose CPO and DIC (Appendix C) therefore do not compare between transformations. Adding this
    /// turns the density of a transformed count into that of the count.
    /// </summary>
    public override double LogJacobian(double count, double peakCount) =>
        transformation switch
        {
            Transformation.Scale => -Portable.Log(peakCount),
            Transformation.Sqrt => LogSlopeOfSqrt(count),
            _ => -Portable.Log(count + 1),
        };

    /// <summary>
    /// Equations 6 and 8: c is N(eta, sigma2). Its density is the likelihood f of equations C5 and C6, and its mean
    /// and variance are those that equations C2 and C4 average.
    /// </summary>
    public override PointFit Fit(double count, double expected, double peakCount, double dispersion)
    {
        var distribution = new NormalDistribution(Mean: Transform(expected, peakCount), Variance: dispersion);
        var logLikelihood = distribution.LogDensity(Transform(count, peakCount));
        return new PointFit(distribution.Mean, distribution.Variance, logLikelihood);
    }

    /// <summary>Equation 7: SSQ, for one year. It is also the inner sum of equations 17 and 19 to 22.</summary>
    public double SumOfSquares(ObservedYear year, double[] sharesAlive, double visible)
    {
        var sum = 0.0;
        for (var i = 0; i < sharesAlive.Length; i++)
        {
            var expected = visible * sharesAlive[i];
            var residual = Transform(year.Counts[i], year.PeakCount) - Transform(expected, year.PeakCount);
            sum += residual * residual;
        }

        return sum;
    }

    /// <summary>The exponent in equations 19 to 22, for one year.</summary>
    public override double LogLikelihoodOfRun(
        ObservedYear year,
        double[] sharesAlive,
        double visible,
        double dispersion
    ) => -SumOfSquares(year, sharesAlive, visible) / (2 * dispersion);

    public override double LogNormaliser(ObservedYear year, double dispersion) =>
        -year.Counts.Length * (Normal.LogRootTwoPi + 0.5 * Portable.Log(dispersion));

    /// <summary>
    /// Equation 6, as a simulation. No count is negative, so a draw is cut off at zero. The likelihood makes no
    /// allowance for that.
    /// </summary>
    public override double Draw(double expected, double expectedPeak, double dispersion, RandomStream random)
    {
        var error = Math.Sqrt(dispersion) * random.NextNormal();
        return Math.Max(0, CountWithError(expected, expectedPeak, error));
    }

    /// <summary>The count that lies <paramref name="error"/> above the expected one on the transformed scale.</summary>
    private double CountWithError(double expected, double peakCount, double error)
    {
        switch (transformation)
        {
            case Transformation.Scale:
                return expected + peakCount * error;
            case Transformation.Sqrt:
                var root = Math.Max(0, Math.Sqrt(expected) + error);
                return root * root;
            default:
                return (expected + 1) * Portable.Exp(error) - 1;
        }
    }

    /// <summary>
    /// The slope is 1 / sqrt(4 count), which is infinite at 0. So a zero takes the width, in square roots, of the
    /// counts that round to it.
    /// </summary>
    private static double LogSlopeOfSqrt(double count) =>
        count > 0 ? -0.5 * Portable.Log(4 * count) : 0.5 * Portable.Log(LargestZero);
}
