using Pipeline.Plugins.Ssra.Checks;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Plugins.Ssra;

/// <summary>The figures of a fit, from its tables.</summary>
internal sealed class StockFigures(SsraModel model, ITableSource results)
{
    private const double Endless = double.PositiveInfinity;
    private const int CloudSize = 400;

    private readonly ILookup<string, BandRow> series = results
        .Rows<BandRow>("trajectories")
        .ToLookup(row => row.Series);

    public static Axis Year { get; } = new("Year");

    public static Axis Status { get; } = new("SSB / SSB_msy") { Min = 0 };

    public static Axis Pressure { get; } = new("F / F_msy") { Min = 0 };

    public IEnumerable<Figure> All => [Kobe(), Trajectories(), Fits()];

    private Figure Kobe()
    {
        var cloud = new DrawTable(results.Table("draws"), "draws")
            .Rows(["ssb_over_ssbmsy", "f_over_fmsy"], CloudSize)
            .Select(draw => new Point(draw[0], draw[1]))
            .ToList();
        var path = series["ssb_over_ssbmsy"]
            .Zip(series["f_over_fmsy"], (ssb, f) => new Point(ssb.Estimate, f.Estimate))
            .ToList();
        return new Figure(
            "kobe",
            $"The Kobe plot: the stock's median path to {model.LastYear}, and draws of where it then stood.",
            [
                new Panel(
                    Status with
                    {
                        Max = Reach(point => point.X),
                    },
                    Pressure with
                    {
                        Max = Reach(point => point.Y),
                    },
                    [
                        new Zone(1, Endless, 0, 1, Tone.Good) { Label = "Healthy" },
                        new Zone(0, 1, 0, 1, Tone.Caution) { Label = "Overfished or overfishing" },
                        new Zone(1, Endless, 1, Endless, Tone.Caution),
                        new Zone(0, 1, 1, Endless, Tone.Bad) { Label = "Both" },
                        new Rule(1, 1),
                        new Dots(cloud) { IsNeutral = true, Label = $"Draws for {model.LastYear}" },
                        new Line(path) { Label = "Median path" },
                        new Dots([path[^1]]) { Label = $"{model.LastYear}" },
                    ]
                ),
            ]
        );

        double Reach(Func<Point, double> along) =>
            1.08
            * Math.Max(1.5, Math.Max(path.Max(along), cloud.Select(along).Order().ElementAt(cloud.Count * 98 / 100)));
    }

    private Figure Trajectories() =>
        new(
            "trajectories",
            "The stock's history: posterior medians with 95% bands.",
            [
                new Panel(Year, new Axis("SSB", model.SsbUnit) { Min = 0 }, [Band("ssb")]),
                new Panel(Year, new Axis("F", SsraModel.Rate) { Min = 0 }, [Band("f")]),
                new Panel(Year, new Axis("Recruits", "fish") { Min = 0 }, [Band("recruits")]),
                new Panel(Year, Status, [Band("ssb_over_ssbmsy"), new Rule(Y: 1)]),
                new Panel(Year, Pressure, [Band("f_over_fmsy"), new Rule(Y: 1)]),
                new Panel(
                    Year,
                    new Axis("Landings", model.Mass) { Min = 0 },
                    [
                        new Bars([.. model.Stock.Years.Select(year => new Point(year.Year, year.Landings))], 1)
                        {
                            IsNeutral = true,
                        },
                    ]
                ),
            ]
        );

    private Figure Fits() =>
        new(
            "fits",
            "Observations with two standard errors, and the fit with its 95% band.",
            [
                .. series
                    .Where(rows => rows.Key != "lambda" && rows.Any(row => row.Observed is not null))
                    .Select(rows => new Panel(
                        Year,
                        rows.Key == "z" ? new Axis("Z", SsraModel.Rate)
                            : rows.First().Of("index") is null ? new Axis("Ratio to the survey before")
                            : new Axis("Index", "its own scale") { Min = 0 },
                        [
                            new Line([.. rows.SkipWhile(row => row.Observed is null).Select(row => row.Point)])
                            {
                                Label = "Fitted",
                            },
                            new Dots([
                                .. rows.Where(row => row.Observed is not null)
                                    .Select(row =>
                                        Point.Of(
                                            row.Year,
                                            row.Observed,
                                            row.Observed - 2 * row.ObservedSe,
                                            row.Observed + 2 * row.ObservedSe
                                        )
                                    ),
                            ])
                            {
                                Label = "Observed",
                                IsNeutral = true,
                            },
                        ]
                    )
                    {
                        Title = rows.Key,
                    }),
            ]
        );

    private Line Band(string name) => new([.. series[name].Select(row => row.Point)]);

    private sealed record BandRow : TrajectoryRow
    {
        [Sdk.Settings.Named("q2.5")]
        public required double Lower { get; init; }

        [Sdk.Settings.Named("q97.5")]
        public required double Upper { get; init; }

        public Point Point => new(Year, Estimate, Lower, Upper);
    }
}
