using System.ComponentModel;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Escapement.Stages;

/// <summary>The settings of <c>escapement.simulator</c>.</summary>
internal sealed record SimulatorSettings : ICheckedSettings
{
    [Description("Each year's true escapement. It should be wide and log-uniform, as the model's own prior is.")]
    public Prior Escapement { get; init; } = new() { LogUniform = [1e3, 1e7] };

    [Description("How many of the model's years to simulate, counted from the last. If not set, all.")]
    [Limits(AtLeast = 2)]
    public int? Years { get; init; }

    [Description(
        "The day of the year after which the last year's counts stop. "
            + "Set it before the usual peak to test estimates in season."
    )]
    public int? LastDay { get; init; }

    public IEnumerable<SettingProblem> Check()
    {
        if (Escapement.Lowest < 0)
            yield return new("escapement", "escapement is above 0. Choose a prior that is.");
    }
}

/// <summary>The stage that offers a <see cref="RunSimulator"/> to <c>calibrate</c>.</summary>
internal sealed class SimulatorStage()
    : ModelStage<SimulatorSettings, RunSimulator>(
        "escapement.simulator",
        "For 'calibrate': runs drawn from a model's priors, counted on its survey days. "
            + "The first and the last year's escapements are judged, and the hyperparameters.",
        [Port.Model<EscapementModel>("model", "The model, with proper priors. The values of its counts are not used.")]
    )
{
    protected override RunSimulator Build(SimulatorSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var model = inputs.Model<EscapementModel>("model");
        var surveyed = model.AllSeasons.Where(season => season.Days.Length > 0);
        var design = surveyed.TakeLast(settings.Years ?? int.MaxValue).ToArray();

        var firstDayOfLastYear = design[^1].Days[0];
        if (firstDayOfLastYear > settings.LastDay)
        {
            throw new InputException(
                Place.InSetting("last_day"),
                $"the last year's first count is on day {firstDayOfLastYear}. Choose a day from then on."
            );
        }

        return new RunSimulator(model, design, settings);
    }
}
