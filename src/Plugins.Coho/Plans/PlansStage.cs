using System.ComponentModel;
using Pipeline.Plugins.Coho.Inputs;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho.Plans;

internal sealed record PlansSettings
{
    [Description("The tagged fish that are meant to be released.")]
    [Limits(AtLeast = 1, AtMost = 1e9)]
    public required double Released { get; init; }

    [Description("The CV of the number truly released.")]
    [Limits(AtLeast = 0, AtMost = 0.3)]
    public double ReleasedCv { get; init; } = 0.005;

    [Description("Whether each cell's effort is Poisson about the plan's.")]
    public bool VaryEffort { get; init; } = true;

    [Description("Plans that scale a past cohort's effort, by name. The input 'effort' gives any others.")]
    public IReadOnlyDictionary<string, ScaledPlan> Plans { get; init; } = new Dictionary<string, ScaledPlan>();

    [Description("The coming cohort's value of each covariate in the model.")]
    public IReadOnlyDictionary<string, double> Covariates { get; init; } = new Dictionary<string, double>();
}

internal sealed record ScaledPlan
{
    [Description("The cohort whose effort is the base.")]
    public required string EffortOf { get; init; }

    [Description("What to multiply each fleet's effort by. A fleet not named keeps its own.")]
    [Limits(AtLeast = 0, AtMost = 1000)]
    public IReadOnlyDictionary<string, double> Multipliers { get; init; } = new Dictionary<string, double>();
}

internal sealed record PlannedEffortRow : EffortCell
{
    [Description("The plan's name.")]
    public required string Plan { get; init; }
}

internal sealed class PlansStage()
    : ModelStage<PlansSettings, FishingPlans>(
        "coho.plans",
        "Fishing plans for a cohort to come, for 'plan' to simulate. The outcomes are escapement, catch, catch[FLEET], harvest_rate, survivors and at_sea.",
        [
            Port.Model<CohoModel>("model", "The model of past cohorts."),
            Port.Table<PlannedEffortRow>("effort", "Plans as tables of effort.") with
            {
                IsOptional = true,
            },
        ]
    )
{
    protected override FishingPlans Build(PlansSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var model = inputs.Model<CohoModel>("model");
        var coast = model.Migration.Coast;
        var efforts = new OrderedDictionary<string, double[,,]>(
            settings.Plans.Select(pair => KeyValuePair.Create(pair.Key, Scaled(model, pair.Key, pair.Value)))
        );
        var cells = new CellInput(coast, "effort");
        foreach (var (i, row) in inputs.Rows<PlannedEffortRow>("effort").Index())
        {
            if (settings.Plans.ContainsKey(row.Plan))
                cells.Refuse(i, "plan", $"{Words.Quote(row.Plan)} is also in the setting 'plans'. Rename one.");
            if (row.Week == coast.Weeks && row.Effort > 0)
                cells.Refuse(
                    i,
                    "week",
                    $"week {row.Week} is the return home, and the model has no fishing in it. Remove the row."
                );
            efforts.TryAdd(row.Plan, coast.NoEffort());
            cells.AddEffort(i, row, row.Plan, efforts[row.Plan]);
        }

        cells.ThrowIfAny();
        if (efforts.Count == 0)
            throw new InputException(
                Place.InSetting("plans"),
                "there is no plan. Add one here, or connect the port 'effort'."
            );
        if (!settings.Covariates.Keys.ToHashSet().SetEquals(model.Covariates.Names))
            throw new InputException(
                Place.InSetting("covariates"),
                $"give a value for each of the model's covariates and no other. They are: {Words.List(model.Covariates.Names)}."
            );
        foreach (var finding in model.Covariates.Extrapolations(settings.Covariates, "covariates"))
            report(finding);
        return new FishingPlans(model, settings, efforts);
    }

    private static double[,,] Scaled(CohoModel model, string name, ScaledPlan plan)
    {
        var fleets = model.Migration.Coast.Fleets;
        var past = Array.Find(model.Cohorts, cohort => cohort.Label == plan.EffortOf)
            ?? throw new InputException(
                Place.InSetting($"plans.{name}.effort_of"),
                $"there is no cohort {Words.Quote(plan.EffortOf)}. Choose from {Words.List(model.Cohorts.Select(cohort => cohort.Label))}."
            );
        var effort = (double[,,])past.Effort.Clone();
        foreach (var (written, multiplier) in plan.Multipliers)
        {
            var fleet = Array.IndexOf(fleets, CoastInput.FleetName(written));
            if (fleet < 0)
                throw new InputException(
                    Place.InSetting($"plans.{name}.multipliers.{written}"),
                    $"there is no fleet {Words.Quote(written)}. {Words.Suggest(written, fleets)}"
                );
            for (var cell = 0; cell < effort.Length / fleets.Length; cell++)
                effort[fleet, cell / effort.GetLength(2), cell % effort.GetLength(2)] *= multiplier;
        }

        return effort;
    }
}
