using System.ComponentModel;
using Pipeline.Plugins.Escapement.Sampling;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Plugins.Escapement;

internal sealed class SummaryStage : Stage<NoSettings>
{
    public override StageInfo Info { get; } =
        new("escapement.summary", "Each year's escapement beside its separate fit and its area under the curve.")
        {
            Inputs =
            [
                Port.Model<EscapementModel>("model", "The model that was fitted."),
                Port.Table<EstimateRow>("posterior", "The estimates of 'mcmc'."),
                Port.Table<EstimateRow>("separate", "Those of 'mle'.") with
                {
                    IsOptional = true,
                },
                Port.Table<AreaRow>(
                    "auc",
                    "From 'escapement.auc'. Of several methods in a year, the largest is taken."
                ) with
                {
                    IsOptional = true,
                },
            ],
            Outputs = [new("summary", "A row for each year, in fish, with 95% intervals.")],
        };

    protected override void Run(NoSettings settings, IStageContext context)
    {
        var posterior = context.Rows<EstimateRow>("posterior").ToLookup(row => row.Parameter);
        var separate = context.Rows<EstimateRow>("separate").ToLookup(row => row.Parameter);
        var areas = context.Rows<AreaRow>("auc").ToLookup(row => (row.Stream, row.Year));
        var rows = context
            .Model<EscapementModel>("model")
            .AllSeasons.Select(season =>
            {
                var (name, key) = (DrawLayout.Escapement.In(season.Label).Name, season.Series.Key);
                var (joint, alone) = (posterior[name].FirstOrDefault(), separate[name].FirstOrDefault());
                return new SummaryRow(
                    key.Stream,
                    key.Year,
                    joint?.Estimate,
                    joint?.Lower,
                    joint?.Upper,
                    alone?.Estimate,
                    alone?.Lower,
                    alone?.Upper,
                    areas[(key.Stream, key.Year)].Max(row => row.Trapezoidal)
                );
            })
            .ToList();
        context.Write("summary", Table.From(rows));
        context.Draw(
            new Figure(
                "methods",
                "Escapement by each method, with 95% intervals. A whisker runs off the panel where the counts set no limit. AUC has none, nor has a doubtful separate fit.",
                [.. rows.GroupBy(row => row.Stream).SelectMany(stream => stream.Chunk(13)).Select(Years)]
            )
        );
    }

    private static Panel Years(SummaryRow[] rows) =>
        new(
            new Axis("Year"),
            new Axis("Escapement", "fish") { IsLog = true },
            [
                new Dots([.. rows.Select(row => Point.Of(row.Year, row.Escapement, row.Lower, row.Upper))])
                {
                    Label = "Hierarchical",
                },
                new Dots([
                    .. rows.Select(row =>
                        Point.Of(row.Year + 0.25, row.Separate, row.SeparateLower, row.SeparateUpper)
                    ),
                ])
                {
                    Label = "Each year alone",
                },
                new Dots([.. rows.Select(row => Point.Of(row.Year - 0.25, row.Trapezoidal))])
                {
                    Label = "Trapezoidal AUC",
                },
            ]
        )
        {
            Title = rows[0].Stream,
        };

    private sealed record AreaRow
    {
        [Description("The stream.")]
        public string? Stream { get; init; }

        [Description("The year.")]
        public required int Year { get; init; }

        [Description("The trapezoidal estimate.")]
        public required double? Trapezoidal { get; init; }
    }

    private sealed record SummaryRow(
        string? Stream,
        int Year,
        double? Escapement,
        double? Lower,
        double? Upper,
        double? Separate,
        double? SeparateLower,
        double? SeparateUpper,
        double? Trapezoidal
    );
}
