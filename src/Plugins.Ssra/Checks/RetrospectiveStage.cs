using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Checks;

internal sealed class RetrospectiveStage : Stage<NoSettings>
{
    // The rule of thumb for longer-lived stocks (Hurtado-Ferro et al. 2015).
    private const double LowestRho = -0.15;
    private const double HighestRho = 0.2;

    private static readonly string[] Compared = ["ssb", "f", "recruits", "ssb_over_ssbmsy", "f_over_fmsy"];

    public override StageInfo Info { get; } =
        new(
            "ssra.retrospective",
            "Whether earlier years' answers have held (Mohn's rho), and whether they could predict the indices (MASE)."
        )
        {
            Inputs =
            [
                Port.Table<TrajectoryRow>("trajectories", "From the fit to all the data."),
                Port.Gather("peels", "The fits of 'ssra.peel' models.", "trajectories"),
            ],
            Outputs =
            [
                new("estimates", "mohn_rho[SERIES] and mase[INDEX]."),
                new("peels", "Each peel's medians by year, beside the whole fit's."),
                new(
                    "hindcast",
                    "Each index value that a peel predicted, with the one before it as the naive prediction."
                ),
            ],
        };

    protected override void Run(NoSettings settings, IStageContext context)
    {
        var whole = context.Rows<TrajectoryRow>("trajectories");
        var now = whole.ToDictionary(row => (row.Series, row.Year), row => row.Estimate);
        var peels = context.Gathered("peels").Select(peel => peel.Tables.Rows<TrajectoryRow>("trajectories")).ToList();

        // A peel's last year is its forecast.
        var rows = peels
            .SelectMany(peel =>
                peel.Max(row => row.Year) is var forecast
                    ? peel.Where(row => row.Year < forecast && Compared.Contains(row.Series))
                        .Select(row => new PeelRow(forecast - 1, row.Series, row.Year, row.Estimate, Whole(row)))
                    : []
            )
            .ToList();
        var hindcast = peels
            .SelectMany(Predictions)
            .OrderBy(row => row.Index, StringComparer.Ordinal)
            .ThenBy(row => row.Year)
            .ToList();
        var rhos = Compared
            .Select(series =>
                Single(
                    $"mohn_rho[{series}]",
                    rows.Where(row => row.Series == series && row.Year == row.LastYear)
                        .Average(row => row.Estimate / row.Whole - 1)
                )
            )
            .ToList();
        context.Draw(Peels(whole, rows));
        context.Draw(Hindcast(hindcast));
        var skills = hindcast
            .GroupBy(row => row.Index)
            .Select(own =>
                Single(
                    $"mase[{own.Key}]",
                    own.Sum(row => Math.Abs(Portable.Log(row.Observed / row.Predicted)))
                        / own.Sum(row => Math.Abs(Portable.Log(row.Observed / row.Naive)))
                )
            )
            .ToList();

        context.Write("estimates", Table.From(rhos.Concat(skills)));
        context.Write("peels", Table.From(rows));
        context.Write("hindcast", Table.From(hindcast));
        context.Conclude(
            [
                $"Over {Words.Count(peels.Count, "peel")}, Mohn's rho is {rhos[0].Value:0.00} for SSB. {skills.Count(row => row.Value < 1)} of {skills.Count} indices are predicted better than by their last value.",
            ],
            [.. rhos, .. skills]
        );
        if (rhos[0].Value is (< LowestRho or > HighestRho) and var rho)
        {
            context.Report(
                Finding.Warning(
                    "retrospective-pattern",
                    $"earlier fits put their last SSB {Words.Percent(Math.Abs(rho))} {(rho > 0 ? "higher" : "lower")} than the data now do, so this year's may be off likewise."
                )
            );
        }

        if (
            skills.Where(row => row.Value > 1).Select(row => $"{row.Parameter} is {row.Value:0.00}").ToList() is
            { Count: > 0 } unskilled
        )
            context.Report(
                Finding.Warning(
                    "no-hindcast-skill",
                    $"{Words.List(unskilled)}: there the last value predicts the next better than the model does. A few years make this noisy."
                )
            );

        double Whole(TrajectoryRow row) =>
            now.TryGetValue((row.Series, row.Year), out var value)
                ? value
                : throw new InputException(
                    Place.InTable("trajectories"),
                    $"a peel has {row.Series} in {row.Year}, and this fit does not. Give the fit of the model that was peeled."
                );
    }

    private static Figure Peels(IReadOnlyList<TrajectoryRow> whole, List<PeelRow> peels) =>
        new(
            "retrospective",
            "The last years' medians from all the data, and as they stood in earlier years.",
            [
                .. Compared
                    .Select(series =>
                        whole
                            .Where(row => row.Series == series && row.Year > peels.Min(peel => peel.LastYear) - 15)
                            .ToList()
                    )
                    .Select(own => new Panel(
                        StockFigures.Year,
                        new Axis(own[0].Series, own[0].Unit) { Min = 0 },
                        [
                            new Line([.. own.Select(row => new Point(row.Year, row.Estimate))])
                            {
                                Label = "All the data",
                                IsNeutral = true,
                            },
                            .. peels
                                .Where(row => row.Series == own[0].Series && row.Year >= own[0].Year)
                                .GroupBy(row => row.LastYear)
                                .Select(peel => new Line([.. peel.Select(row => new Point(row.Year, row.Estimate))])
                                {
                                    Label = $"To {peel.Key}",
                                }),
                        ]
                    )),
            ]
        );

    private static Figure Hindcast(List<HindcastRow> rows) =>
        new(
            "hindcast",
            "Each index value beside its prediction from the data to the year before.",
            [
                .. rows.GroupBy(row => row.Index)
                    .Select(own => new Panel(
                        StockFigures.Year,
                        new Axis("Index", "its own scale"),
                        [
                            new Line([.. own.Select(row => new Point(row.Year, row.Observed))])
                            {
                                Label = "Observed",
                                IsNeutral = true,
                            },
                            new Dots([.. own.Select(row => new Point(row.Year, row.Predicted))])
                            {
                                Label = "Predicted",
                            },
                            new Dots([.. own.Select(row => new Point(row.Year, row.Naive))])
                            {
                                Label = "The value before",
                            },
                        ]
                    )
                    {
                        Title = own.Key,
                    }),
            ]
        );

    private static Estimate Single(string name, double value) =>
        new() { Parameter = name, Value = double.IsFinite(value) ? value : null };

    /// <summary>An index given only as ratios is predicted from its last value, which counts as 1.</summary>
    private static IEnumerable<HindcastRow> Predictions(IReadOnlyList<TrajectoryRow> peel)
    {
        var forecast = peel.Max(row => row.Year);
        foreach (var row in peel.Where(row => row.Year == forecast && row.Observed is not null))
        {
            if (
                row.Of("index") is { } name
                && peel.Where(other =>
                        other.Series == row.Series && other.Year < forecast && other.Observed is not null
                    )
                    .MaxBy(other => other.Year)
                    is { } last
            )
                yield return new HindcastRow(name, forecast, row.Observed!.Value, row.Estimate, last.Observed!.Value);
            else if (row.Of("lambda") is { } ratio && !peel.Any(other => other.Of("index") == ratio))
                yield return new HindcastRow(ratio, forecast, row.Observed!.Value, row.Estimate, 1);
        }
    }

    private sealed record PeelRow(int LastYear, string Series, int Year, double Estimate, double Whole);

    private sealed record HindcastRow(string Index, int Year, double Observed, double Predicted, double Naive);
}
