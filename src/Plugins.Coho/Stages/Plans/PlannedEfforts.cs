using Pipeline.Plugins.Coho.Inputs;
using Pipeline.Plugins.Coho.Model;
using Pipeline.Plugins.Coho.Stages.Fitting;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho.Stages.Plans;

/// <summary>Reads each plan's effort, from the setting <c>plans</c> and then from the port <c>effort</c>.</summary>
internal static class PlannedEfforts
{
    public const string Port = "effort";

    /// <summary>By the plan's name, and then by fleet, week and area.</summary>
    public static OrderedDictionary<string, double[,,]> Read(
        CohoModel model,
        PlansSettings settings,
        ITableSource tables
    )
    {
        var efforts = new OrderedDictionary<string, double[,,]>();
        foreach (var (name, plan) in settings.Plans)
            efforts.Add(name, ScaledEffort(model, name, plan));
        AddTablePlans(efforts, model.Setup.Coast, settings, tables);

        if (efforts.Count == 0)
        {
            throw new InputException(
                Place.InSetting("plans"),
                "there is no plan. Add one here, or connect the port 'effort'."
            );
        }

        return efforts;
    }

    private static double[,,] ScaledEffort(CohoModel model, string name, ScaledPlan plan)
    {
        var past = model.FindCohort(plan.EffortOf);
        if (past is null)
        {
            throw new InputException(
                Place.InSetting($"plans.{name}.effort_of"),
                $"there is no cohort {Words.Quote(plan.EffortOf)}. Choose from {Words.List(model.CohortLabels)}."
            );
        }

        var coast = model.Setup.Coast;
        var effort = (double[,,])past.Effort.Clone();
        foreach (var (written, multiplier) in plan.Multipliers)
        {
            var fleet = Array.IndexOf(coast.Fleets, CoastInput.FleetName(written));
            if (fleet < 0)
            {
                throw new InputException(
                    Place.InSetting($"plans.{name}.multipliers.{written}"),
                    $"there is no fleet {Words.Quote(written)}. {Words.Suggest(written, coast.Fleets)}"
                );
            }

            for (var week = 0; week < coast.Weeks; week++)
            {
                for (var area = 0; area < coast.AreaCount; area++)
                    effort[fleet, week, area] *= multiplier;
            }
        }

        return effort;
    }

    private static void AddTablePlans(
        OrderedDictionary<string, double[,,]> efforts,
        Coast coast,
        PlansSettings settings,
        ITableSource tables
    )
    {
        var cells = new CellInput(coast, Port);
        foreach (var (index, row) in tables.Rows<PlannedEffortRow>(Port).Index())
        {
            if (settings.Plans.ContainsKey(row.Plan))
                cells.Refuse(index, NameTaken(row.Plan));
            if (row.Week == coast.Weeks && row.Effort > 0)
                cells.Refuse(index, FishingInLastWeek(row.Week));

            if (!efforts.ContainsKey(row.Plan))
                efforts.Add(row.Plan, coast.NoEffort());
            cells.AddEffort(index, row, row.Plan, efforts[row.Plan]);
        }

        cells.ThrowIfAnyRefused();
    }

    private static RowFault NameTaken(string plan) =>
        new($"plan {plan}", "plan", $"{Words.Quote(plan)} is also in the setting 'plans'.", "Rename one.");

    private static RowFault FishingInLastWeek(int week) =>
        new(
            "last week",
            "week",
            $"week {week} is the return home, and the model has no fishing in it.",
            "Remove that week's effort."
        );
}
