using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Coho.Model;

/// <summary>
/// The exact likelihood that <see cref="NormalStateSpace"/> approximates. It is not in the paper. Each of the R fish
/// is recovered in one sampled cell, with chance p = H_t e_t / R, or else never, so the counts c are multinomial:
/// <code>R! x product of p^c / c!</code>
/// With overdispersion they are Dirichlet-multinomial, which suits counts that were expanded from a sample:
/// <code>R! Gamma(k) / Gamma(k + R) x product of Gamma(c + k p) / (Gamma(k p) c!)</code>
/// </summary>
internal sealed class MultinomialLikelihood
{
    /// <summary>
    /// A cell's least chance. It is far below the movement matrices' accuracy, and keeps the log finite.
    /// </summary>
    private const double LeastChance = 1e-18;

    /// <summary>Below this, the gamma functions lose more digits than are lost by taking the multinomial.</summary>
    private const double LeastOverdispersion = 1e-5;

    private readonly Cohort cohort;
    private readonly double neverRecovered;

    /// <summary>ln(R! / product of c!).</summary>
    private readonly double logArrangements;

    public MultinomialLikelihood(Cohort cohort)
    {
        this.cohort = cohort;
        neverRecovered = cohort.Released - cohort.TotalRecovered;
        var counts = cohort.PositiveRecoveries.Append(neverRecovered);
        logArrangements = LogFactorial(cohort.Released) - counts.Sum(LogFactorial);
    }

    public double LogLikelihood(Season season, double overdispersion)
    {
        var concentration = Concentration(overdispersion);
        if (concentration <= 0)
            return double.NegativeInfinity;

        var logLikelihood = logArrangements;
        if (double.IsFinite(concentration))
            logLikelihood += Gamma.LogGamma(concentration) - Gamma.LogGamma(concentration + cohort.Released);

        var chanceOfRecovery = 0.0;
        for (var week = 0; week < season.Coast.Weeks; week++)
        {
            for (var area = 0; area < season.Coast.AreaCount; area++)
            {
                if (!cohort.IsSampled(week, area))
                    continue;

                var chance = season.ExpectedRecoveries(week, area) / cohort.Released;
                chanceOfRecovery += chance;
                logLikelihood += LogFactor(cohort.Recoveries[week, area], chance, concentration);
            }
        }

        return logLikelihood + LogFactor(neverRecovered, 1 - chanceOfRecovery, concentration);
    }

    /// <summary>
    /// Each sampled cell given those before it, by week and then area. Of the fish not yet recovered, its count is
    /// binomial, or with overdispersion beta-binomial. The terms add up to the log likelihood.
    /// </summary>
    public PointFit[] Fits(Season season, double overdispersion)
    {
        var concentration = Concentration(overdispersion);
        var fits = new List<PointFit>();
        var fishLeft = cohort.Released;
        var chanceLeft = 1.0;
        var logFactorOfLeft = LogFactor(fishLeft, chanceLeft, concentration);
        foreach (var (week, area) in cohort.SampledCells)
        {
            var count = cohort.Recoveries[week, area];
            var chance = season.ExpectedRecoveries(week, area) / cohort.Released;
            var logFactorOfRest = LogFactor(fishLeft - count, chanceLeft - chance, concentration);
            var logDensity = LogChoices(fishLeft, count) + LogFactor(count, chance, concentration);
            logDensity += logFactorOfRest - logFactorOfLeft;

            var share = Math.Max(chance, LeastChance) / chanceLeft;
            var inflation = 1 + (fishLeft - 1) / (1 + concentration * chanceLeft);
            fits.Add(new PointFit(fishLeft * share, inflation * fishLeft * share * (1 - share), logDensity));

            fishLeft -= count;
            chanceLeft -= chance;
            logFactorOfLeft = logFactorOfRest;
        }

        return [.. fits];
    }

    /// <summary>The overdispersion at which all R fish would share one fate, and k would be 0.</summary>
    public static double OverdispersionLimit(double released) => released - 1;

    /// <summary>The variance of a cell's recoveries: 1 + overdispersion times the binomial's.</summary>
    public static double Variance(double expectedRecoveries, double released, double overdispersion) =>
        (1 + overdispersion) * expectedRecoveries * (1 - expectedRecoveries / released);

    /// <summary>k, which multiplies the variance by (R + k) / (1 + k). It is infinite for the multinomial.</summary>
    private double Concentration(double overdispersion) =>
        overdispersion > LeastOverdispersion
            ? (cohort.Released - 1 - overdispersion) / overdispersion
            : double.PositiveInfinity;

    /// <summary>The log of one count's factor in the product, without its c!.</summary>
    private static double LogFactor(double count, double chance, double concentration)
    {
        if (count <= 0)
            return 0;

        var p = Math.Max(chance, LeastChance);
        return double.IsFinite(concentration)
            ? Gamma.LogGamma(count + concentration * p) - Gamma.LogGamma(concentration * p)
            : count * Portable.Log(p);
    }

    private static double LogChoices(double fish, double chosen) =>
        chosen > 0 ? LogFactorial(fish) - LogFactorial(chosen) - LogFactorial(fish - chosen) : 0;

    private static double LogFactorial(double count) => Gamma.LogGamma(count + 1);
}
