using System.ComponentModel;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Escapement.Dynamics;
using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Plugins.Escapement.Sampling;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Escapement;

internal sealed record SimulatorSettings : ICheckedSettings
{
    [Description("Each year's true escapement. It should be wide and log-uniform, as the model's own prior is.")]
    public Prior Escapement { get; init; } = new() { LogUniform = [1e3, 1e7] };

    [Description("How many of the model's years to simulate, counted from the last. If not set, all.")]
    [Limits(AtLeast = 2)]
    public int? Years { get; init; }

    [Description(
        "The day of the year after which the last year's counts stop. Set it before the usual peak to test estimates in season."
    )]
    public int? LastDay { get; init; }

    public IEnumerable<SettingProblem> Check() =>
        Escapement.Lowest < 0 ? [new("escapement", "escapement is above 0. Choose a prior that is.")] : [];
}

internal sealed class SimulatorStage()
    : ModelStage<SimulatorSettings, RunSimulator>(
        "escapement.simulator",
        "For 'calibrate': runs drawn from a model's priors, counted on its survey days. The first and the last year's escapements are judged, and the hyperparameters.",
        [Port.Model<EscapementModel>("model", "The model, with proper priors. The values of its counts are not used.")]
    )
{
    protected override RunSimulator Build(SimulatorSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var model = inputs.Model<EscapementModel>("model");
        var seasons = model
            .AllSeasons.Where(season => season.Days.Length > 0)
            .TakeLast(settings.Years ?? int.MaxValue)
            .ToArray();
        return seasons[^1].Days[0] > settings.LastDay
            ? throw new InputException(
                Place.InSetting("last_day"),
                $"the last year's first count is on day {seasons[^1].Days[0]}. Choose a day from then on."
            )
            : new RunSimulator(model, seasons, settings);
    }
}

internal sealed class RunSimulator(EscapementModel model, Season[] design, SimulatorSettings simulation)
    : ISimulatingModel
{
    private readonly EscapementSettings settings = model.Settings;
    private readonly CountErrors errors = CountErrors.Of(model.Settings);

    public Replicate? Simulate(Seed seed)
    {
        var (random, priors, truth) = (seed.Open(), settings.Priors, new Dictionary<string, double>());
        var (mean, logSd) = (Draw("mu_m", priors.MuM), Draw("mu_s", priors.MuS));
        var meanSd = settings.Structure == Structure.CommonMean ? 0 : Math.Sqrt(Draw("tau2_m", priors.Tau2M));
        var logSdSd = settings.Structure == Structure.CommonSd ? 0 : Math.Sqrt(Draw("tau2_s", priors.Tau2S));
        var dispersion = Draw(errors.DispersionName, errors is NormalErrors ? priors.Sigma2 : priors.Size);

        var (curve, seasons) = (model.CreateCurve(), new List<Season>());
        foreach (var season in design)
        {
            var timing = new Timing(
                mean + meanSd * random.NextNormal(),
                logSd + logSdSd * random.NextNormal(),
                season.LifeSd * random.NextNormal()
            );
            if (settings.Bounded(timing) != timing || !double.IsFinite(timing.Mean + timing.LogSd + dispersion))
                return null;

            var escapement = simulation.Escapement.Quantile(random.NextUniform());
            var visible = escapement * season.Efficiency * Portable.Exp(season.EfficiencySd * random.NextNormal());
            curve.Set(timing, season.Life);
            var surveys = season
                .Series.Surveys.Where(survey => season != design[^1] || !(survey.Day > simulation.LastDay))
                .ToArray();
            var peak = visible * surveys.Max(survey => curve.Alive(survey.Day));
            var series = new SurveySeries(
                season.Series.Key,
                season.Label,
                Array.ConvertAll(surveys, survey =>
                    survey with
                    {
                        Count = errors.Draw(visible * curve.Alive(survey.Day), peak, dispersion, random),
                    }
                ),
                season.Series.Known
            );
            seasons.Add(
                new Season(series, season.Life, season.LifeSd, season.Efficiency, season.EfficiencySd, season.Goal)
            );
            if (season == design[0] || season == design[^1])
                truth[DrawLayout.Escapement.In(season.Label).Name] = escapement;
        }

        return seasons.TrueForAll(season => season.Peak > 0)
            ? new Replicate(new EscapementModel(settings, [.. seasons]), truth)
            : null;

        double Draw(string name, Prior prior) => prior.Fixed ?? (truth[name] = prior.Quantile(random.NextUniform()));
    }
}
