using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Plugins.Escapement.Stages.Auc;

/// <summary>The area under a fitted curve, with a standard error if there are more counts than coefficients.</summary>
internal sealed record GaussianArea(double FishDays, double? Se);

/// <summary>
/// Fits a <see cref="GaussianCurve"/> by quasi-Poisson regression of the counts on day and day squared (Millar,
/// McKechnie and Jordan 2012).
/// </summary>
internal static class GaussianFit
{
    private const int Coefficients = 3;
    private const int MostSteps = 100;
    private const double Tolerance = 1e-8;

    /// <summary>Added to each count for its first mean, so that a zero has a log.</summary>
    private const double StartingOffset = 0.1;

    /// <summary>Null if fish were seen on under three days, or if the fitted curve has no peak.</summary>
    public static GaussianArea? Area(SurveySeries series)
    {
        var daysWithFish = series.Surveys.Where(survey => survey.Count > 0).DistinctBy(survey => survey.Day).Count();
        if (daysWithFish < Coefficients)
            return null;

        // Time is centred and scaled, which keeps the regression well conditioned.
        var centre = series.Days.Average();
        double span = series.Days[^1] - series.Days[0];
        var times = Array.ConvertAll(series.Days, day => (day - centre) / span);

        var regression = Regress(times, series.Counts);
        if (regression is null || !regression.Curve.HasPeak)
            return null;

        var fishDays = regression.Curve.FishDays(daysPerUnit: span);
        if (!double.IsFinite(fishDays))
            return null;

        return new GaussianArea(fishDays, fishDays * SeOfLogArea(regression, times, series.Counts));
    }

    /// <summary>The delta method, with the dispersion estimated from Pearson's statistic.</summary>
    private static double? SeOfLogArea(Regression regression, double[] times, double[] counts)
    {
        var degreesOfFreedom = counts.Length - Coefficients;
        if (degreesOfFreedom <= 0)
            return null;

        var gradient = regression.Curve.LogAreaGradient();
        regression.Information.Whiten(gradient);
        var poissonVariance = gradient.Sum(slope => slope * slope);
        return Math.Sqrt(poissonVariance * Pearson(regression.Curve, times, counts) / degreesOfFreedom);
    }

    private static double Pearson(GaussianCurve curve, double[] times, double[] counts)
    {
        var sum = 0.0;
        foreach (var (time, count) in times.Zip(counts))
        {
            // A zero's term reduces to the mean, which avoids dividing by a mean that has underflowed.
            var mean = curve.ExpectedCount(time);
            sum += count > 0 ? (count - mean) * (count - mean) / mean : mean;
        }

        return sum;
    }

    /// <summary>Iteratively reweighted least squares. Null if it does not converge.</summary>
    private static Regression? Regress(double[] times, double[] counts)
    {
        var means = Array.ConvertAll(counts, count => count + StartingOffset);
        var previous = new GaussianCurve(0, 0, 0);
        for (var step = 0; step < MostSteps; step++)
        {
            var regression = WeightedLeastSquares(times, counts, means);
            if (regression is null || HasConverged(regression.Curve, previous))
                return regression;

            previous = regression.Curve;
            means = Array.ConvertAll(times, regression.Curve.ExpectedCount);
        }

        return null;
    }

    /// <summary>
    /// One step. Each count's weight is its mean, and its working response is ln(mean) + (count - mean) / mean. Null
    /// if the normal equations are singular.
    /// </summary>
    private static Regression? WeightedLeastSquares(double[] times, double[] counts, double[] means)
    {
        var crossProducts = new double[Coefficients, Coefficients];
        var rightSide = new double[Coefficients];
        foreach (var (time, count, mean) in times.Zip(counts, means))
        {
            ReadOnlySpan<double> powers = [1, time, time * time];
            var meanTimesLog = mean > 0 ? mean * Portable.Log(mean) : 0;
            var weightedResponse = meanTimesLog + count - mean;
            for (var j = 0; j < Coefficients; j++)
            {
                rightSide[j] += powers[j] * weightedResponse;
                for (var k = 0; k <= j; k++)
                    crossProducts[j, k] += mean * powers[j] * powers[k];
            }
        }

        var information = Cholesky.Of(crossProducts);
        if (information is null)
            return null;

        information.Solve(rightSide);
        var curve = new GaussianCurve(Intercept: rightSide[0], Linear: rightSide[1], Quadratic: rightSide[2]);
        return new Regression(curve, information);
    }

    private static bool HasConverged(GaussianCurve curve, GaussianCurve previous) =>
        IsClose(curve.Intercept, previous.Intercept)
        && IsClose(curve.Linear, previous.Linear)
        && IsClose(curve.Quadratic, previous.Quadratic);

    private static bool IsClose(double value, double previous) =>
        Math.Abs(value - previous) < Tolerance * (1 + Math.Abs(value));

    /// <summary>A fitted curve, with the Fisher information of its coefficients.</summary>
    private sealed record Regression(GaussianCurve Curve, Cholesky Information);
}
