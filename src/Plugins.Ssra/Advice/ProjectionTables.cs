using System.ComponentModel;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Plugins.Ssra.Advice;

internal sealed record OutcomeRow
{
    [Description("The plan.")]
    public required string Plan { get; init; }

    [Description("The outcome.")]
    public required string Outcome { get; init; }

    [Description("Its mean.")]
    public required double Mean { get; init; }

    [Description("Its median.")]
    public required double? Median { get; init; }

    [Description("Its 2.5% quantile.")]
    [Named("q2.5")]
    public required double? Lower { get; init; }

    [Description("Its 97.5% quantile.")]
    [Named("q97.5")]
    public required double? Upper { get; init; }
}

/// <summary>The general stage's outcomes, laid out as an assessment meeting reads them.</summary>
internal sealed class ProjectionTables(HarvestPlans plans, IReadOnlyList<OutcomeRow> outcomes)
{
    private readonly ILookup<(string Plan, string Outcome), OutcomeRow> byName = outcomes.ToLookup(row =>
        (row.Plan, row.Outcome)
    );

    public void Write(IStageContext context)
    {
        var rows = plans.Plans.SelectMany(plan => plans.Years.Select(year => Row(plan, year))).ToList();
        context.Write("projections", Table.From(rows));
        context.Draw(
            new Figure(
                "projections",
                "Each plan's median SSB and catch, and the chance of each status.",
                [
                    ByPlan(rows, new Axis("SSB", plans.Model.SsbUnit), row => Point.Of(row.Year, row.Ssb)),
                    ByPlan(rows, new Axis("Catch", plans.Model.Mass), row => Point.Of(row.Year, row.Catch)),
                    ByPlan(rows, new Axis("Chance of being overfished"), row => new Point(row.Year, row.POverfished)),
                    ByPlan(rows, new Axis("Chance of overfishing"), row => new Point(row.Year, row.POverfishing)),
                ]
            )
        );
        var shared = new Axis("SSB", plans.Model.SsbUnit) { Min = 0, Max = 1.04 * rows.Max(row => row.SsbUpper) };
        context.Draw(
            new Figure(
                "futures",
                "SSB under each plan, with the band that holds 95% of its futures.",
                [
                    .. rows.GroupBy(row => row.Plan)
                        .Select(plan => new Panel(
                            StockFigures.Year,
                            shared,
                            [new Line([.. plan.Select(row => Point.Of(row.Year, row.Ssb, row.SsbLower, row.SsbUpper))])]
                        )
                        {
                            Title = plan.Key,
                        }),
                ]
            )
        );

        (string Name, Func<YearRow, double> Chance)[] measures =
        [
            ("no_overfishing", row => 1 - row.POverfishing),
            ("not_overfished", row => 1 - row.POverfished),
            ("both", row => row.PGreen),
        ];
        context.Write(
            "kobe",
            new Table([
                Column.OfText("chance_of", measures.SelectMany(measure => plans.Plans.Select(_ => measure.Name))),
                Column.OfText("plan", measures.SelectMany(_ => plans.Plans)),
                .. plans.Years.Select(year =>
                    Column.OfNumbers(
                        $"{year}",
                        measures.SelectMany(measure => rows.Where(row => row.Year == year).Select(measure.Chance))
                    )
                ),
            ])
        );
    }

    private static Panel ByPlan(List<YearRow> rows, Axis axis, Func<YearRow, Point> point) =>
        new(
            StockFigures.Year,
            axis,
            [
                new Line([new Point(rows[0].Year, 0)]) { IsNeutral = true },
                .. rows.GroupBy(row => row.Plan).Select(plan => new Line([.. plan.Select(point)]) { Label = plan.Key }),
            ]
        );

    private YearRow Row(string plan, int year)
    {
        var (ssb, landed) = (Find("ssb"), Find("catch"));
        return new YearRow(
            plan,
            year,
            ssb.Median,
            ssb.Lower,
            ssb.Upper,
            landed.Median,
            landed.Lower,
            landed.Upper,
            Find("f").Median,
            Find("ssb_over_ssbmsy").Median,
            Find("p_overfished").Mean,
            Find("p_overfishing").Mean,
            Find("p_green").Mean
        );

        OutcomeRow Find(string name) =>
            byName[(plan, $"{name}[{year}]")].FirstOrDefault()
            ?? throw new InputException(
                Place.InTable("outcomes"),
                $"there is no {name}[{year}] for the plan '{plan}'. Give the outcomes of these same plans."
            );
    }

    private sealed record YearRow(
        string Plan,
        int Year,
        double? Ssb,
        double? SsbLower,
        double? SsbUpper,
        double? Catch,
        double? CatchLower,
        double? CatchUpper,
        double? F,
        double? SsbOverSsbmsy,
        double POverfished,
        double POverfishing,
        double PGreen
    );
}
