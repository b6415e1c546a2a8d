using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Plugins.Escapement.Inputs;

namespace Pipeline.Plugins.Escapement.Auc;

/// <summary>Fish-days, with a standard error where there are counts to spare.</summary>
internal sealed record Area(double FishDays, double? Se);

internal static class AreaUnderCurve
{
    private const int Terms = 3;
    private const int MostSteps = 100;

    /// <summary>Lines between the counts, and half a stream life for the fish of the first and the last. A day's counts are averaged.</summary>
    public static double Trapezoidal(Survey[] surveys, double life)
    {
        var days = surveys
            .GroupBy(survey => survey.Day)
            .Select(same => (Day: same.Key, Count: same.Average(survey => survey.Count)))
            .ToList();
        return days.Zip(days.Skip(1), (a, b) => (b.Day - a.Day) * (a.Count + b.Count) / 2).Sum()
            + (days[0].Count + days[^1].Count) * life / 2;
    }

    /// <summary>
    /// The area under a normal curve fitted by quasi-Poisson regression of the counts on day and day squared (Millar, McKechnie
    /// and Jordan 2012). Null if fish were seen on under three days, or the fitted curve has no peak.
    /// </summary>
    public static Area? Gaussian(Survey[] surveys)
    {
        if (surveys.Where(survey => survey.Count > 0).DistinctBy(survey => survey.Day).Count() < Terms)
            return null;

        var centre = surveys.Average(survey => survey.Day);
        double span = surveys[^1].Day - surveys[0].Day;
        var design = surveys
            .Select(survey => (survey.Day - centre) / span)
            .Select(t => new[] { 1, t, t * t })
            .ToArray();
        var counts = Array.ConvertAll(surveys, survey => survey.Count);
        if (Regress(design, counts) is not var (b, information) || !(b[2] < -1e-9))
            return null;

        var area = span * Math.Sqrt(-Math.PI / b[2]) * Portable.Exp(b[0] - b[1] * b[1] / (4 * b[2]));
        var peak = -b[1] / (2 * b[2]);
        double[] logGradient = [1, peak, peak * peak - 1 / (2 * b[2])];
        information.Whiten(logGradient);
        var pearson = Means(design, b)
            .Zip(counts, (mean, count) => count > 0 ? (count - mean) * (count - mean) / mean : mean)
            .Sum();
        double? se =
            counts.Length > Terms
                ? area * Math.Sqrt(logGradient.Sum(g => g * g) * pearson / (counts.Length - Terms))
                : null;
        return double.IsFinite(area) ? new Area(area, se) : null;
    }

    private static double[] Means(double[][] design, double[] b) =>
        Array.ConvertAll(design, x => Portable.Exp(b[0] + b[1] * x[1] + b[2] * x[2]));

    /// <summary>Iteratively reweighted least squares.</summary>
    private static (double[] Coefficients, Cholesky Information)? Regress(double[][] design, double[] counts)
    {
        var means = Array.ConvertAll(counts, count => count + 0.1);
        var last = new double[Terms];
        for (var step = 0; step < MostSteps; step++)
        {
            var products = new double[Terms, Terms];
            var b = new double[Terms];
            foreach (var (x, count, mean) in design.Zip(counts, means))
            {
                for (var j = 0; j < Terms; j++)
                {
                    b[j] += x[j] * ((mean > 0 ? mean * Portable.Log(mean) : 0) + count - mean);
                    for (var k = 0; k <= j; k++)
                        products[j, k] += mean * x[j] * x[k];
                }
            }

            if (Cholesky.Of(products) is not { } information)
                return null;

            information.Solve(b);
            if (b.Zip(last).All(pair => Math.Abs(pair.First - pair.Second) < 1e-8 * (1 + Math.Abs(pair.First))))
                return (b, information);
            (last, means) = (b, Means(design, b));
        }

        return null;
    }
}
