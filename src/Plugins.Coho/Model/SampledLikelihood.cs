using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Coho.Model;

/// <summary>
/// The likelihood of the tags found when only a share s of each cell is searched. It is not in the paper. A cell with
/// c expanded recoveries had y = s c tags found, where m = s H_t e_t were expected. Few of the fish released are ever
/// found, so counts are taken as Poisson.
/// <code>
/// N, the tags found in the whole catch   ~ Poisson(sum of m)
/// their spread over weeks and areas      ~ Dirichlet-multinomial(N, m / overdispersion)
/// each y of the last week                ~ Poisson(m)
/// </code>
/// Real fish and boats meet unevenly, which changes where and when a tag is caught far more than whether it is ever
/// seen. Only the spread is therefore overdispersed, and a poor fit to it cannot pull the totals away from the data.
/// </summary>
internal sealed class SampledLikelihood
{
    /// <summary>The fewest tags that a cell expects, which keeps the log finite.</summary>
    private const double LeastExpected = 1e-13;

    /// <summary>Below this, the gamma functions lose more digits than are lost by taking the Poisson.</summary>
    private const double LeastOverdispersion = 1e-5;

    private readonly Cell[] catchCells;
    private readonly Cell[] lastWeekCells;

    /// <summary>N.</summary>
    private readonly double foundInCatch;

    public SampledLikelihood(Cohort cohort)
    {
        var cells = cohort.SampledCells.Select(cell => Cell.Of(cohort, cell.Week, cell.Area)).ToArray();
        var lastWeek = cohort.Recoveries.GetLength(0) - 1;
        catchCells = Array.FindAll(cells, cell => cell.Week < lastWeek);
        lastWeekCells = Array.FindAll(cells, cell => cell.Week == lastWeek);
        foundInCatch = catchCells.Sum(cell => cell.Found);
    }

    public static bool IsOverdispersed(double overdispersion) => overdispersion > LeastOverdispersion;

    public double LogLikelihood(Season season, double overdispersion)
    {
        var ofCatch = SpreadsUnevenly(overdispersion)
            ? OverdispersedCatch(season, overdispersion)
            : catchCells.Sum(cell => cell.LogPoisson(season));
        return ofCatch + lastWeekCells.Sum(cell => cell.LogPoisson(season));
    }

    /// <summary>
    /// The mean and variance of the tags found in each sampled cell, by week and then area, with terms that add up to
    /// the log likelihood.
    /// </summary>
    public PointFit[] Fits(Season season, double overdispersion)
    {
        var ofCatch = SpreadsUnevenly(overdispersion)
            ? OverdispersedFits(season, overdispersion)
            : catchCells.Select(cell => cell.PoissonFit(season));
        return [.. ofCatch, .. lastWeekCells.Select(cell => cell.PoissonFit(season))];
    }

    private bool SpreadsUnevenly(double overdispersion) => IsOverdispersed(overdispersion) && catchCells.Length > 1;

    /// <summary>Poisson(N) x N! Gamma(k) / Gamma(k + N) x product of Gamma(y + a) / (Gamma(a) y!).</summary>
    private double OverdispersedCatch(Season season, double overdispersion)
    {
        var expectedInCatch = 0.0;
        var logProduct = 0.0;
        foreach (var cell in catchCells)
        {
            var expected = cell.Expected(season);
            expectedInCatch += expected;
            logProduct += LogRising(expected / overdispersion, cell.Found) - cell.LogFactorial;
        }

        var concentration = expectedInCatch / overdispersion;
        return LogPoissonKernel(foundInCatch, expectedInCatch) - LogRising(concentration, foundInCatch) + logProduct;
    }

    /// <summary>
    /// Given N and the cells before it, each cell is beta-binomial. That leaves no doubt about the last cell, so its
    /// term is that of N.
    /// </summary>
    private PointFit[] OverdispersedFits(Season season, double overdispersion)
    {
        var expectedInCatch = catchCells.Sum(cell => cell.Expected(season));
        var varianceFactor = expectedInCatch / (1 + expectedInCatch / overdispersion);

        var fits = new PointFit[catchCells.Length];
        var foundLater = 0.0;
        var weightLater = 0.0;
        for (var i = catchCells.Length - 1; i >= 0; i--)
        {
            var cell = catchCells[i];
            var expected = cell.Expected(season);
            var weight = expected / overdispersion;
            var logDensity =
                i == catchCells.Length - 1
                    ? LogPoissonKernel(foundInCatch, expectedInCatch) - LogFactorial(foundInCatch)
                    : LogBetaBinomial(cell.Found, foundLater, weight, weightLater);
            var variance = expected * (1 + (1 - expected / expectedInCatch) * varianceFactor);
            fits[i] = new PointFit(expected, variance, logDensity);
            foundLater += cell.Found;
            weightLater += weight;
        }

        return fits;
    }

    private static double LogBetaBinomial(double found, double foundElsewhere, double weight, double weightElsewhere)
    {
        var total = found + foundElsewhere;
        var logArrangements = found > 0 ? LogFactorial(total) - LogFactorial(found) - LogFactorial(foundElsewhere) : 0;
        return logArrangements
            + LogRising(weight, found)
            + LogRising(weightElsewhere, foundElsewhere)
            - LogRising(weight + weightElsewhere, total);
    }

    /// <summary>The log of a Poisson probability, without its y!.</summary>
    private static double LogPoissonKernel(double found, double expected) =>
        found > 0 ? found * Portable.Log(expected) - expected : -expected;

    /// <summary>ln(Gamma(a + y) / Gamma(a)).</summary>
    private static double LogRising(double weight, double found) =>
        found > 0 ? Gamma.LogGamma(weight + found) - Gamma.LogGamma(weight) : 0;

    private static double LogFactorial(double count) => count > 0 ? Gamma.LogGamma(count + 1) : 0;

    /// <summary>One sampled cell's s, y and ln y!.</summary>
    private readonly record struct Cell(int Week, int Area, double Share, double Found, double LogFactorial)
    {
        public static Cell Of(Cohort cohort, int week, int area)
        {
            var found = cohort.TagsFound(week, area);
            return new Cell(week, area, cohort.ShareOf(week, area), found, SampledLikelihood.LogFactorial(found));
        }

        /// <summary>m.</summary>
        public double Expected(Season season) => Math.Max(Share * season.ExpectedRecoveries(Week, Area), LeastExpected);

        public double LogPoisson(Season season) => LogPoissonKernel(Found, Expected(season)) - LogFactorial;

        public PointFit PoissonFit(Season season) => new(Expected(season), Expected(season), LogPoisson(season));
    }
}
