using Pipeline.Plugins.Coho.Inputs;
using Pipeline.Plugins.Coho.Kernels;
using Pipeline.Plugins.Coho.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Coho.Stages.Fitting;

/// <summary>
/// A cohort's likelihood one observation at a time, for <c>compare</c>. An observation is a sampled week and area. The
/// cells share the same fish, so each is taken given those before it, and the terms add up to the log likelihood.
/// </summary>
internal sealed class CohortCells(CohoSetup setup, Cohort cohort)
{
    private Likelihood Likelihood => setup.Settings.Likelihood;

    private string Measure => Likelihood == Likelihood.Kalman ? "a normal density" : "the probability of a count";

    public IReadOnlyList<DataPoint> Points => field ??= [.. cohort.SampledCells.Select(PointOf)];

    public PointFit[] Fit(CohortParameters parameters)
    {
        var season = new SeasonKernel(setup.Dynamics).Compute(parameters, cohort);
        return Likelihood switch
        {
            Likelihood.Kalman => new KalmanKernel(setup.Coast.AreaCount, setup.Settings.VarianceFloor).Fits(
                season,
                cohort
            ),
            Likelihood.Sampled => new SampledLikelihood(cohort).Fits(season, parameters.Overdispersion),
            _ => new MultinomialLikelihood(cohort).Fits(season, parameters.Overdispersion),
        };
    }

    /// <summary>
    /// The value is the count that the likelihood is of. So <c>compare</c> refuses to set a fit to the tags found
    /// beside one to their expansions.
    /// </summary>
    private DataPoint PointOf(WeekAndArea cell)
    {
        var (week, area) = cell;
        var count = Likelihood == Likelihood.Sampled ? cohort.TagsFound(week, area) : cohort.Recoveries[week, area];
        var label = $"recoveries[{cohort.Label},{week + 1},{setup.Coast.Areas[area].Name}]";
        return new DataPoint(label, Value: count, Response: count) { Measure = Measure };
    }
}
