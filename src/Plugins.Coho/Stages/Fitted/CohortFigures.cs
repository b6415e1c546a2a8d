using Pipeline.Plugins.Coho.Model;
using Pipeline.Sdk.Figures;

namespace Pipeline.Plugins.Coho.Stages.Fitted;

/// <summary>The figures of <c>coho.fitted</c>. Their axes number the areas from 1, south to north.</summary>
internal sealed class CohortFigures(Coast coast)
{
    private readonly List<string> areaNames = [.. coast.Areas.Select(area => area.Name)];

    private Axis WeekAxis => NumberedAxis("Week", coast.Weeks);

    public Figure Abundance(IEnumerable<AbundanceRow> rows)
    {
        var key = string.Join(", ", areaNames.Select((name, i) => $"{i + 1} {name}"));
        return new Figure(
            "abundance",
            $"Tagged fish through the season, by the Kalman smoother. The areas are {key}.",
            [.. rows.GroupBy(row => row.Cohort).Select(AbundancePanel)]
        );
    }

    public Figure Movement(IEnumerable<MoveRow> rows)
    {
        int[] weeksShown = [1, coast.Weeks / 2, coast.Weeks - 1];
        var shown = rows.Where(row => weeksShown.Contains(row.Week));
        return new Figure(
            "movement",
            "Where a fish goes in a week, early, midway and late in the season, as the mean over cohorts.",
            [.. shown.GroupBy(row => row.Week).Select(MovementPanel)]
        );
    }

    public Figure Recoveries(IEnumerable<RecoveryFitRow> rows)
    {
        var sampledCatch = rows.Where(row => row.Week < coast.Weeks && !double.IsNaN(row.Recoveries));
        return new Figure(
            "recoveries",
            "Tags recovered each week in the fishery, over all areas, beside the fit.",
            [.. sampledCatch.GroupBy(row => row.Cohort).Select(RecoveriesPanel)]
        );
    }

    public static Figure Totals(IReadOnlyList<TotalRow> rows) =>
        new(
            "totals",
            "Each cohort's total catch and return of tags, beside the fit.",
            [TotalsPanel(rows, Part.Catch), TotalsPanel(rows, Part.Return)]
        );

    private static Panel TotalsPanel(IReadOnlyList<TotalRow> rows, Part part)
    {
        var totals = rows.Where(row => row.Part == part).ToList();
        var most = totals.Select(row => Math.Max(row.Recoveries, row.Expected)).DefaultIfEmpty().Max();
        var equality = new Line([new(0, 0), new(most, most)])
        {
            Label = "Perfect fit",
            IsNeutral = true,
            IsThin = true,
        };
        var cohorts = new Dots([.. totals.Select(row => new Point(row.Recoveries, row.Expected))]) { Label = "Cohort" };
        return new Panel(new Axis("Observed", "tags"), new Axis("Fitted", "tags"), [equality, cohorts])
        {
            Title = part.ToString(),
        };
    }

    private Panel AbundancePanel(IGrouping<string, AbundanceRow> cohort)
    {
        var cells = cohort.Select(row => new HeatCell(NumberOf(row.Area), row.Week, row.Smoothed));
        var heat = new Heat([.. cells]) { Label = "Fish" };
        return new Panel(AreaAxis("Area"), WeekAxis, [heat]) { Title = $"Cohort {cohort.Key}" };
    }

    private Panel MovementPanel(IGrouping<int, MoveRow> week)
    {
        var cells = new List<HeatCell>();
        foreach (var move in week.GroupBy(row => (row.From, row.To)))
        {
            var meanChance = move.Average(row => row.Probability);
            cells.Add(new HeatCell(NumberOf(move.Key.From), NumberOf(move.Key.To), meanChance));
        }

        var heat = new Heat(cells) { Label = "Chance" };
        return new Panel(AreaAxis("From area"), AreaAxis("To area"), [heat]) { Title = $"Week {week.Key}" };
    }

    private Panel RecoveriesPanel(IGrouping<string, RecoveryFitRow> cohort)
    {
        var fitted = new Line(WeeklyTotals(cohort, row => row.Expected)) { Label = "Fitted" };
        var observed = new Dots(WeeklyTotals(cohort, row => row.Recoveries)) { Label = "Observed", IsNeutral = true };
        var tags = new Axis("Recoveries", "tags") { Min = 0 };
        return new Panel(WeekAxis, tags, [fitted, observed]) { Title = $"Cohort {cohort.Key}" };
    }

    private static Point[] WeeklyTotals(IEnumerable<RecoveryFitRow> rows, Func<RecoveryFitRow, double> tags) =>
        [.. rows.GroupBy(row => row.Week).Select(week => new Point(week.Key, week.Sum(tags)))];

    private int NumberOf(string area) => areaNames.IndexOf(area) + 1;

    private Axis AreaAxis(string label) => NumberedAxis(label, coast.AreaCount);

    /// <summary>An axis for cells centred on 1 to a count.</summary>
    private static Axis NumberedAxis(string label, int count) => new(label) { Min = 0.5, Max = count + 0.5 };
}
