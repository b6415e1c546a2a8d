using Pipeline.Plugins.Coho.Dynamics;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Coho.Likelihoods;

/// <summary>One cohort as the general stages see it.</summary>
internal sealed class CohortLikelihood(Migration model, Cohort cohort) : ILikelihoodGroup
{
    private readonly double recovered = cohort.Recoveries.Cast<double>().Where(count => count > 0).Sum();

    public string Label => cohort.Label;

    /// <summary>Nearly every survivor is caught or comes home, so the share recovered is a close guess at survival.</summary>
    public IReadOnlyList<FreeParameter> Parameters =>
        field ??= [
            .. model.Free.Select(i =>
                i == 0
                    ? model.Parameters[0].Search with
                    {
                        Start = Math.Max(1e-4, 100 * recovered / cohort.Released),
                    }
                    : model.Parameters[i].Search
            ),
        ];

    public int ObservationCount { get; } = cohort.Recoveries.Cast<double>().Count(count => !double.IsNaN(count));

    public string? Obstacle => recovered > 0 ? null : "no tag was recovered";

    public Func<double[], double> CreateLogLikelihood()
    {
        var season = new Season(model);
        var kalman = new KalmanLikelihood(model.Coast.Size, model.Settings.VarianceFloor);
        var multinomial = model.Settings.Likelihood != Likelihood.Kalman ? new MultinomialLikelihood(cohort) : null;
        return free =>
        {
            var values = model.Complete(free);
            if (values[0] > 100 || !Array.TrueForAll(values, value => value is >= 0 and < 1e12))
                return double.NegativeInfinity;

            season.Set(values, cohort);
            return multinomial?.Of(season, model.ExtraVariance(values)) ?? kalman.Of(season, cohort);
        };
    }
}
