using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Coho.Inputs;
using Pipeline.Plugins.Coho.Kernels;
using Pipeline.Plugins.Coho.Model;
using Pipeline.Plugins.Coho.Stages.Simulation;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Coho.Stages.Fitting;

/// <summary>One cohort as the general stages see it.</summary>
internal sealed class CohortLikelihood(CohoSetup setup, Cohort cohort) : IPointwiseGroup, ISimulatingGroup
{
    /// <summary>No parameter is plausible this high, and the limit keeps the arithmetic finite.</summary>
    private const double HighestValue = 1e12;

    private readonly double recovered = cohort.TotalRecovered;
    private readonly CohortCells cells = new(setup, cohort);

    public Cohort Cohort => cohort;

    public string Label => cohort.Label;

    public IReadOnlyList<FreeParameter> Parameters => field ??= [.. setup.Parameters.Free.Select(ForThisCohort)];

    /// <summary>The names of this cohort's estimates, such as <c>survival[1986]</c>, in the same order.</summary>
    public IEnumerable<string> EstimateNames => Parameters.Select(parameter => parameter.Quantity.In(Label).Name);

    public int ObservationCount { get; } = cohort.Recoveries.Cast<double>().Count(count => !double.IsNaN(count));

    public string? Obstacle => recovered > 0 ? null : "no tag was recovered";

    public IReadOnlyList<DataPoint> Points => cells.Points;

    public PointFit[] Fit(double[] values) => cells.Fit(setup.Parameters.Read(values));

    public ILikelihoodGroup Simulate(double[] values, Seed seed)
    {
        SimulatedRecoveries.RequireDrawable(setup);
        return new CohortLikelihood(
            setup,
            SimulatedRecoveries.Draw(setup, cohort, setup.Parameters.Read(values), seed)
        );
    }

    public Func<double[], double> CreateLogLikelihood()
    {
        var seasons = new SeasonKernel(setup.Dynamics);
        var ofSeason = CreateSeasonLikelihood();
        return LogLikelihood;

        double LogLikelihood(double[] free)
        {
            var parameters = setup.Parameters.Read(free);
            if (parameters.SurvivalPercent > 100 || !Array.TrueForAll(free, IsUsable))
                return double.NegativeInfinity;

            return ofSeason(seasons.Compute(parameters, cohort), parameters.Overdispersion);
        }
    }

    /// <summary>The log likelihood from a season and the overdispersion.</summary>
    private Func<Season, double, double> CreateSeasonLikelihood()
    {
        if (setup.Settings.Likelihood == Likelihood.Sampled)
            return new SampledLikelihood(cohort).LogLikelihood;
        if (setup.Settings.Likelihood != Likelihood.Kalman)
            return new MultinomialLikelihood(cohort).LogLikelihood;

        var kalman = new KalmanKernel(setup.Coast.AreaCount, setup.Settings.VarianceFloor);
        return (season, _) => kalman.LogLikelihood(season, cohort);
    }

    private static bool IsUsable(double value) => value is >= 0 and < HighestValue;

    private FreeParameter ForThisCohort(FreeParameter parameter) =>
        parameter.Quantity.Name switch
        {
            ParameterNames.Survival => WithFirstGuess(parameter),
            ParameterNames.Overdispersion when setup.Settings.Likelihood == Likelihood.Overdispersed => WithinRelease(
                parameter
            ),
            _ => parameter,
        };

    /// <summary>A small release limits the overdispersion, and the search must stay clear of that limit.</summary>
    private FreeParameter WithinRelease(FreeParameter overdispersion)
    {
        var limit = MultinomialLikelihood.OverdispersionLimit(cohort.Released);
        if (overdispersion.Upper < limit)
            return overdispersion;

        var upper = limit / 2;
        return overdispersion with { Upper = upper, Start = Math.Min(overdispersion.Start, upper / 2) };
    }

    /// <summary>Nearly every survivor is caught or comes home, so the share recovered is close to survival.</summary>
    private FreeParameter WithFirstGuess(FreeParameter parameter)
    {
        var percentRecovered = 100 * recovered / cohort.Released;
        return parameter with { Start = Math.Max(parameter.Lower, percentRecovered) };
    }
}
