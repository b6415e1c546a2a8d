using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Coho.Model;

/// <summary>
/// The likelihood of the tags found when only a share s of each cell is searched. It is not in the paper. A cell with
/// c expanded recoveries had y = s c tags found, where m = s H_t e_t were expected. Few of the fish released are ever
/// found, so counts are taken as Poisson.
/// <code>
/// the whole catch, S x sum of c      ~ Poisson(S x sum of H_t e_t)
/// the spread of its y over the cells ~ Dirichlet-multinomial(sum of y, m / overdispersion)
/// each y of the last week            ~ Poisson(m)
/// </code>
/// Real fish and boats meet unevenly, which changes where and when a tag is caught far more than whether it is ever
/// seen. Only the spread is therefore overdispersed, and a poor fit to it cannot pull the totals away from the data.
/// <para>
/// Where all cells have one share, S is that, and the first line is exactly of the tags found. Otherwise their number
/// would depend on whether the model puts the fish in well or poorly searched cells. The expanded catch does not, and
/// S = sum of c / sum of (c / s) gives it its sampling variance.
/// </para>
/// </summary>
internal sealed class SampledLikelihood
{
    /// <summary>The fewest tags that a cell expects, which keeps the log finite.</summary>
    private const double LeastExpected = 1e-13;

    /// <summary>Below this, the gamma functions lose more digits than are lost by taking the multinomial.</summary>
    private const double LeastOverdispersion = 1e-5;

    private readonly Cell[] catchCells;
    private readonly Cell[] lastWeekCells;

    /// <summary>The sum of y.</summary>
    private readonly double foundInCatch;

    /// <summary>ln((sum of y)! / product of y!).</summary>
    private readonly double logArrangements;

    /// <summary>The sum of c.</summary>
    private readonly double expandedCatch;

    /// <summary>S.</summary>
    private readonly double overallShare;

    public SampledLikelihood(Cohort cohort)
    {
        var cells = cohort.SampledCells.Select(cell => Cell.Of(cohort, cell.Week, cell.Area)).ToArray();
        var lastWeek = cohort.Recoveries.GetLength(0) - 1;
        catchCells = Array.FindAll(cells, cell => cell.Week < lastWeek);
        lastWeekCells = Array.FindAll(cells, cell => cell.Week == lastWeek);

        foundInCatch = catchCells.Sum(cell => cell.Found);
        logArrangements = LogFactorial(foundInCatch) - catchCells.Sum(cell => LogFactorial(cell.Found));
        expandedCatch = catchCells.Sum(cell => cell.Expanded);
        overallShare =
            expandedCatch > 0
                ? expandedCatch / catchCells.Sum(cell => cell.Expanded / cell.Share)
                : catchCells.Select(cell => cell.Share).DefaultIfEmpty().Average();
    }

    public static bool IsOverdispersed(double overdispersion) => overdispersion > LeastOverdispersion;

    public double LogLikelihood(Season season, double overdispersion) =>
        LogOfWholeCatch(season)
        + LogOfSpread(season, overdispersion)
        + lastWeekCells.Sum(cell => LogPoisson(cell.Found, cell.Expected(season)));

    /// <summary>
    /// The mean and variance of the tags found in each sampled cell, by week and then area, with terms that add up to
    /// the log likelihood.
    /// </summary>
    public PointFit[] Fits(Season season, double overdispersion)
    {
        return [.. CatchFits(season, overdispersion), .. lastWeekCells.Select(PoissonFit)];

        PointFit PoissonFit(Cell cell)
        {
            var expected = cell.Expected(season);
            return new PointFit(expected, Variance: expected, LogPoisson(cell.Found, expected));
        }
    }

    private double LogOfWholeCatch(Season season)
    {
        var expectedCatch = catchCells.Sum(cell => cell.Expected(season) / cell.Share);
        return LogPoisson(overallShare * expandedCatch, overallShare * expectedCatch);
    }

    private double LogOfSpread(Season season, double overdispersion)
    {
        var expectedInCatch = 0.0;
        var logProduct = 0.0;
        foreach (var cell in catchCells)
        {
            var expected = cell.Expected(season);
            expectedInCatch += expected;
            logProduct += LogFactor(cell.Found, expected, overdispersion);
        }

        return logArrangements + logProduct - LogFactor(foundInCatch, expectedInCatch, overdispersion);
    }

    /// <summary>
    /// Given the sum of y and the cells before it, each cell is beta-binomial. That leaves no doubt about the last
    /// cell, so its term is that of the whole catch.
    /// </summary>
    private PointFit[] CatchFits(Season season, double overdispersion)
    {
        var expectedInCatch = catchCells.Sum(cell => cell.Expected(season));
        var extraVariance = overdispersion * expectedInCatch / (overdispersion + expectedInCatch);

        var fits = new PointFit[catchCells.Length];
        var later = new Tags(Found: 0, Expected: 0);
        for (var i = catchCells.Length - 1; i >= 0; i--)
        {
            var here = new Tags(catchCells[i].Found, catchCells[i].Expected(season));
            var isLast = i == catchCells.Length - 1;
            var logDensity = isLast ? LogOfWholeCatch(season) : LogBetaBinomial(here, later, overdispersion);
            var variance = here.Expected * (1 + (1 - here.Expected / expectedInCatch) * extraVariance);
            fits[i] = new PointFit(here.Expected, variance, logDensity);
            later = later.Plus(here);
        }

        return fits;
    }

    private static double LogBetaBinomial(Tags here, Tags elsewhere, double overdispersion)
    {
        return LogPart(here) + LogPart(elsewhere) - LogPart(here.Plus(elsewhere));

        double LogPart(Tags tags) => LogFactor(tags.Found, tags.Expected, overdispersion) - LogFactorial(tags.Found);
    }

    /// <summary>ln(Gamma(a + y) / Gamma(a)) for a = m / overdispersion. The multinomial has y ln m instead.</summary>
    private static double LogFactor(double found, double expected, double overdispersion)
    {
        if (found == 0)
            return 0;
        if (!IsOverdispersed(overdispersion))
            return found * Portable.Log(expected);

        var weight = expected / overdispersion;
        return Gamma.LogGamma(weight + found) - Gamma.LogGamma(weight);
    }

    private static double LogPoisson(double found, double expected) =>
        LogFactor(found, expected, overdispersion: 0) - expected - LogFactorial(found);

    private static double LogFactorial(double count) => count > 0 ? Gamma.LogGamma(count + 1) : 0;

    /// <summary>The y and m of one or more cells.</summary>
    private readonly record struct Tags(double Found, double Expected)
    {
        public Tags Plus(Tags other) => new(Found + other.Found, Expected + other.Expected);
    }

    /// <summary>One sampled cell's s and c.</summary>
    private readonly record struct Cell(int Week, int Area, double Share, double Expanded)
    {
        /// <summary>y.</summary>
        public double Found => Expanded * Share;

        public static Cell Of(Cohort cohort, int week, int area) =>
            new(week, area, cohort.ShareOf(week, area), cohort.Recoveries[week, area]);

        /// <summary>m.</summary>
        public double Expected(Season season) => Math.Max(Share * season.ExpectedRecoveries(Week, Area), LeastExpected);
    }
}
