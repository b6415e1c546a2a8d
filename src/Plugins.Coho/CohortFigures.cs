using Pipeline.Plugins.Coho.Dynamics;
using Pipeline.Sdk.Figures;

namespace Pipeline.Plugins.Coho;

internal sealed class CohortFigures(Coast coast)
{
    private readonly List<string> areas = [.. coast.Areas.Select(area => area.Name)];

    private Axis Areas => new("Area") { Min = 0.5, Max = areas.Count + 0.5 };

    private Axis Weeks => new("Week") { Min = 0.5, Max = coast.Weeks + 0.5 };

    public Figure Abundance(IEnumerable<AbundanceRow> rows) =>
        new(
            "abundance",
            $"Tagged fish through the season, by the Kalman smoother. The areas are {string.Join(", ", areas.Select((name, i) => $"{i + 1} {name}"))}.",
            [
                .. rows.GroupBy(row => row.Cohort)
                    .Select(cohort => new Panel(
                        Areas,
                        Weeks,
                        [
                            new Heat([
                                .. cohort.Select(row => new HeatCell(
                                    areas.IndexOf(row.Area) + 1,
                                    row.Week,
                                    row.Smoothed
                                )),
                            ])
                            {
                                Label = "Fish",
                            },
                        ]
                    )
                    {
                        Title = $"Cohort {cohort.Key}",
                    }),
            ]
        );

    public Figure Movement(IEnumerable<MoveRow> rows) =>
        new(
            "movement",
            "Where a fish goes in a week, early, midway and late in the season, as the mean over cohorts.",
            [
                .. rows.Where(row => row.Week == 1 || row.Week == coast.Weeks / 2 || row.Week == coast.Weeks - 1)
                    .GroupBy(row => row.Week)
                    .Select(week => new Panel(
                        Areas with
                        {
                            Label = "From area",
                        },
                        Areas with
                        {
                            Label = "To area",
                        },
                        [
                            new Heat([
                                .. week.GroupBy(row => (row.From, row.To))
                                    .Select(move => new HeatCell(
                                        areas.IndexOf(move.Key.From) + 1,
                                        areas.IndexOf(move.Key.To) + 1,
                                        move.Average(row => row.Probability)
                                    )),
                            ])
                            {
                                Label = "Chance",
                            },
                        ]
                    )
                    {
                        Title = $"Week {week.Key}",
                    }),
            ]
        );

    public Figure Recoveries(IEnumerable<RecoveryFit> rows) =>
        new(
            "recoveries",
            "Tags recovered each week in the fishery, over all areas, beside the fit.",
            [
                .. rows.Where(row => row.Week < coast.Weeks && !double.IsNaN(row.Recoveries))
                    .GroupBy(row => row.Cohort)
                    .Select(cohort => new Panel(
                        Weeks,
                        new Axis("Recoveries", "tags") { Min = 0 },
                        [
                            new Line(Weekly(cohort, row => row.Expected)) { Label = "Fitted" },
                            new Dots(Weekly(cohort, row => row.Recoveries)) { Label = "Observed", IsNeutral = true },
                        ]
                    )
                    {
                        Title = $"Cohort {cohort.Key}",
                    }),
            ]
        );

    private static Point[] Weekly(IEnumerable<RecoveryFit> rows, Func<RecoveryFit, double> tags) =>
        [.. rows.GroupBy(row => row.Week).Select(week => new Point(week.Key, week.Sum(tags)))];
}
