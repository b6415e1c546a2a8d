using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Coho.Dynamics;

namespace Pipeline.Plugins.Coho.Likelihoods;

/// <summary>
/// Each released fish is recovered in one sampled cell or never, so the recoveries are multinomial. With overdispersion they are
/// Dirichlet-multinomial, with 1 + overdispersion times the variance, which suits counts expanded from a sample.
/// </summary>
internal sealed class MultinomialLikelihood
{
    /// <summary>A cell's least probability. It is far below the movement matrices' accuracy, and keeps the log finite.</summary>
    private const double Least = 1e-18;

    private readonly Cohort cohort;
    private readonly double never;
    private readonly double arrangements;

    public MultinomialLikelihood(Cohort cohort)
    {
        this.cohort = cohort;
        var counts = cohort.Recoveries.Cast<double>().Where(count => count > 0).ToList();
        never = cohort.Released - counts.Sum();
        arrangements =
            Gamma.LogGamma(cohort.Released + 1) - counts.Append(never).Sum(count => Gamma.LogGamma(count + 1));
    }

    public double Of(Season season, double overdispersion)
    {
        // Below this the gamma functions lose more digits than the limit does.
        var concentration =
            overdispersion > 1e-5 ? (cohort.Released - 1 - overdispersion) / overdispersion : double.PositiveInfinity;
        var sum =
            arrangements
            + (
                double.IsFinite(concentration)
                    ? Gamma.LogGamma(concentration) - Gamma.LogGamma(concentration + cohort.Released)
                    : 0
            );
        var recovered = 0.0;
        for (var week = 0; week < season.Expected.Length; week++)
        {
            for (var area = 0; area < season.Start.Length; area++)
            {
                var p = season.Expected[week][area] * season.Harvest[week][area] / cohort.Released;
                recovered += double.IsNaN(cohort.Recoveries[week, area]) ? 0 : p;
                sum += Cell(cohort.Recoveries[week, area], p, concentration);
            }
        }

        return sum + Cell(never, 1 - recovered, concentration);
    }

    private static double Cell(double count, double p, double concentration)
    {
        if (!(count > 0))
            return 0;

        p = Math.Max(p, Least);
        return double.IsFinite(concentration)
            ? Gamma.LogGamma(count + concentration * p) - Gamma.LogGamma(concentration * p)
            : count * Portable.Log(p);
    }
}
