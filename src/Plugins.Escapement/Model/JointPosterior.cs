using System.Diagnostics;
using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>
/// The whole model of Su, Adkison and Van Alen (2001), as its joint posterior density (equations 10 to 12). Start
/// here. In this folder, equation numbers and quoted section names are that paper's.
/// <code>
/// Equation     What it gives                       Where it is
/// 1            Spawners from one day to the next   SpawningRun.SpawnersAfter
/// 2            Arrivals, and Psi                   SpawningRun.Entries, Arrivals
/// 3            Stream life                         StreamLife.Days
/// 4.1          The day on which a fish dies        SpawningRun.DaysLeft
/// 4.2          A day's deaths                      SpawningRun.Deaths
/// 5            Live fish, and Phi                  SpawningRun.Spawners, SpawningRun.ShareAlive
/// 6, 8         Errors in the counts                NormalErrors.Fit
/// after 9      Transformations of the counts       NormalErrors.Transform
/// 7            The sum of squares                  NormalErrors.SumOfSquares
/// 9            Timing between years                SharedParameters.MeanDays, SharedParameters.LogSds
/// before 10    Priors                              ModelPriors, EscapementPrior
/// 10, 11, 12   The joint posterior                 JointPosterior.LogDensity
/// 13 to 22     The sampler's conditionals          FullConditionals
/// under C5     The likelihood f of one count       NormalErrors.Fit
/// </code>
/// <para>
/// The data are an <see cref="ObservedYear"/> for each year. The unknowns are a <see cref="YearParameters"/> for each
/// year, and the <see cref="SharedParameters"/>.
/// </para>
/// <para>
/// These are not in the paper: <see cref="ObserverEfficiency"/>, an uncertain or a mean <see cref="StatedLife"/>,
/// <see cref="NegativeBinomialErrors"/>, <see cref="TimingBounds"/>, and the bounds and the default log-uniform shape
/// of <see cref="EscapementPrior"/>.
/// <see cref="AreaUnderCurve"/> and <see cref="GaussianCurve"/> are simpler estimators, for comparison.
/// </para>
/// <para>
/// The methods that serve any model are in the general stages. <c>mle</c> minimises equation 7, estimates sigma^2
/// from what is left, and bootstraps the fit.
/// <c>mcmc</c> tunes the Metropolis steps (Appendix A), <c>diagnostics</c> judges convergence (in place of Appendix
/// B), and <c>compare</c> does the work of Appendix C. The sampler in <c>Sampling/</c> never needs this whole
/// density, only ratios of its parts. It takes the fast forms of those from <c>Kernels/</c>.
/// </para>
/// </summary>
/// <param name="MaxPeaks">Where <see cref="EscapementPrior"/> ends.</param>
internal sealed record JointPosterior(
    Structure Structure,
    EntryWindow Window,
    CountErrors Errors,
    ModelPriors Priors,
    double MaxPeaks,
    IReadOnlyList<ObservedYear> Years
)
{
    /// <summary>Equations 10 to 12: ln p(theta, lambda | D), up to a constant.</summary>
    /// <param name="runs">Each year's parameters, in the order of <see cref="Years"/>. Under My-S every run's LogSd
    /// must equal MuS, and under M-Sy every MeanDay must equal MuM.</param>
    public double LogDensity(SharedParameters shared, IReadOnlyList<YearParameters> runs)
    {
        var bounds = new TimingBounds(Window);
        if (runs.Any(run => bounds.Exclude(run.Timing)))
            return double.NegativeInfinity;

        var sum = LogDensityOfTiming(shared, runs) + LogPrior(Priors.OfDispersion(Errors), shared.Dispersion);
        foreach (var (year, run) in Years.Zip(runs))
        {
            sum += LogPriorOfEscapement(year, run);
            sum += LogPriorOfLifeAndEfficiency(year, run);
            sum += LogLikelihood(year, run, shared.Dispersion);
        }

        return sum;
    }

    /// <summary>Phi of equation 5, on each of a year's survey days.</summary>
    public double[] SharesAlive(ObservedYear year, YearParameters run) =>
        Array.ConvertAll(year.Days, SpawningRun.Of(Window, year.Life, run).ShareAlive);

    /// <summary>The factors in which the three equations differ: p(lambda), and the densities of M and ln S.</summary>
    private double LogDensityOfTiming(SharedParameters shared, IReadOnlyList<YearParameters> runs)
    {
        var muM = LogPrior(Priors.MuM, shared.MuM);
        var tau2M = LogPrior(Priors.Tau2M, shared.Tau2M);
        var muS = LogPrior(Priors.MuS, shared.MuS);
        var tau2S = LogPrior(Priors.Tau2S, shared.Tau2S);
        var meanDays = runs.Sum(run => shared.MeanDays.LogDensity(run.Timing.MeanDay));
        var logSds = runs.Sum(run => shared.LogSds.LogDensity(run.Timing.LogSd));

        return Structure switch
        {
            // Equation 10, My-Sy.
            Structure.BothVary => muM + tau2M + muS + tau2S + meanDays + logSds,

            // Equation 11, My-S, which the sentence before it misprints as My-Sy. Here p(mu_s) is p(ln S).
            Structure.CommonSd => muM + tau2M + muS + meanDays,

            // Equation 12, M-Sy. Here p(mu_m) is p(M).
            Structure.CommonMean => muS + tau2S + muM + logSds,

            _ => throw new UnreachableException(),
        };
    }

    /// <summary>p(E_y). Dividing by E turns a density of ln E into one of E.</summary>
    private double LogPriorOfEscapement(ObservedYear year, YearParameters run)
    {
        var prior = new EscapementPrior(Priors.Escapement, MaxPeaks, year.PeakCount);
        return prior.LogDensityOnLogScale(run.Visible, run.Timing.LogLifeFactor) - Portable.Log(run.Escapement);
    }

    /// <summary>Not in the paper. It is 0 where both are known.</summary>
    private static double LogPriorOfLifeAndEfficiency(ObservedYear year, YearParameters run) =>
        year.Life.LogPrior(run.Timing.LogLifeFactor) + year.Efficiency.LogPrior(run.Efficiency);

    /// <summary>The last product in all three equations, over one year's counts.</summary>
    private double LogLikelihood(ObservedYear year, YearParameters run, double dispersion)
    {
        var sum = 0.0;
        foreach (var (count, share) in year.Counts.Zip(SharesAlive(year, run)))
            sum += Errors.Fit(count, run.Visible * share, year.PeakCount, dispersion).LogLikelihood;
        return sum;
    }

    /// <summary>A parameter that the user has fixed has no prior.</summary>
    private static double LogPrior(Prior prior, double value) => prior.Fixed is null ? prior.LogDensity(value) : 0;
}
