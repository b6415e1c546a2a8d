using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Ssra.Dynamics;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Checks;

internal sealed class ResidualsStage : Stage<NoSettings>
{
    private const double Level = 0.05;

    /// <summary>Standardised residuals this large on average show errors that are set too small.</summary>
    private const double PoorFit = 1.5;

    public override StageInfo Info { get; } =
        new("ssra.residuals", "Each index's residuals about the posterior median, with a runs test.")
        {
            Inputs =
            [
                Port.Model<SsraModel>("model", "The stock."),
                Port.Table<TrajectoryRow>("trajectories", "From its posterior."),
                Port.Table<EstimateRow>("estimates", "From its posterior too, for any extra sd."),
            ],
            Outputs =
            [
                new(
                    "indices",
                    "For each index: the root mean squares of its residuals, their runs, and the chance of so few."
                )
                {
                    ShownIn = Section.Diagnostics,
                },
                new(
                    "residuals",
                    "By index and year: the log of observed over fitted, or by gradient the difference of the ratios, and that over its sd."
                ),
            ],
        };

    protected override void Run(NoSettings settings, IStageContext context)
    {
        var trajectories = context
            .Rows<TrajectoryRow>("trajectories")
            .Where(row => row.Observed is not null)
            .OrderBy(row => row.Year)
            .ToList();
        var residuals = context
            .Model<SsraModel>("model")
            .Stock.Surveys.SelectMany(survey =>
            {
                var extra = survey.ExtraPrior.Fixed
                    ?? EstimateRow.Values(context, "estimates", [$"extra_sd[{survey.Name}]"])[0];
                return trajectories
                    .Where(row => row.Of(survey.IsByLevel ? "index" : "lambda") == survey.Name)
                    .Select(row => Residual(survey, row, extra));
            })
            .ToList();
        var tests = residuals.GroupBy(row => row.Index).Select(own => Test(own.Key, [.. own])).ToList();
        context.Write("indices", Table.From(tests));
        context.Write("residuals", Table.From(residuals));
        context.Draw(
            new Figure(
                "residuals",
                "Each index's residuals over their standard errors. They should scatter about 0 with no long runs, and mostly within 2.",
                [
                    .. residuals
                        .GroupBy(row => row.Index)
                        .Select(own => new Panel(
                            StockFigures.Year,
                            new Axis("Standardised residual"),
                            [new Rule(Y: 0), new Dots([.. own.Select(row => new Point(row.Year, row.Standardised))])]
                        )
                        {
                            Title = own.Key,
                        }),
                ]
            )
        );

        context.Conclude(
            [$"{tests.Count(test => !(test.RunsP < Level))} of {tests.Count} indices pass the runs test."],
            []
        );
        if (tests.Where(test => test.RunsP < Level).Select(test => test.Index).ToList() is { Count: > 0 } patterned)
            context.Report(
                Finding.Warning(
                    "residual-runs",
                    $"the residuals of {Words.List(patterned)} come in long runs, so the model misses a trend there, and its intervals are too narrow."
                )
            );
        if (
            tests
                .Where(test => test.StandardisedRms > PoorFit)
                .Select(test => $"{test.Index} ({test.StandardisedRms:0.0} times)")
                .ToList() is
            { Count: > 0 } poor
        )
            context.Report(
                Finding.Warning(
                    "poor-index-fit",
                    $"the residuals of {Words.List(poor)} are larger than their errors allow. Give the index an 'extra_sd'."
                )
            );
    }

    private static ResidualRow Residual(Survey survey, TrajectoryRow row, double extra)
    {
        var seen = new Observation(row.Observed!.Value, row.ObservedSe ?? 0);
        var (residual, variance) = survey.IsByLevel
            ? (Portable.Log(seen.Value / row.Estimate), Survey.LogVariance(seen) + extra * extra)
            : (seen.Value - row.Estimate, seen.Se * seen.Se + 2 * seen.Value * seen.Value * extra * extra);
        return new ResidualRow(
            survey.Name,
            row.Year,
            seen.Value,
            row.Estimate,
            residual,
            residual / Math.Sqrt(variance)
        );
    }

    private static IndexCheck Test(string name, ResidualRow[] rows)
    {
        var runs = RunsTest.Of([.. rows.Select(row => row.Residual)]);
        return new IndexCheck(
            name,
            rows.Length,
            Math.Sqrt(rows.Average(row => row.Residual * row.Residual)),
            Math.Sqrt(rows.Average(row => row.Standardised * row.Standardised)),
            runs.Runs,
            runs.Expected,
            runs.P
        );
    }

    private sealed record ResidualRow(
        string Index,
        int Year,
        double Observed,
        double Fitted,
        double Residual,
        double Standardised
    );

    private sealed record IndexCheck(
        string Index,
        int Observations,
        double Rms,
        double StandardisedRms,
        int Runs,
        double ExpectedRuns,
        double RunsP
    );
}
