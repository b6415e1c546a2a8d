using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Plugins.Ssra.Stages;

/// <summary>The figures of a fit, from its tables.</summary>
internal sealed class StockFigures(Stock stock, ITableSource results)
{
    /// <summary>Enough draws to show the spread on the Kobe plot, without hiding the path.</summary>
    private const int CloudSize = 400;

    // A Kobe axis reaches far enough to show all four zones and this percentile of the draws, with a margin.
    private const double ShortestAxis = 1.5;
    private const int PercentileShown = 98;
    private const double Margin = 1.08;

    private static readonly Axis SsbRatio = new("SSB / SSB_msy") { Min = 0 };

    private readonly Axis fRatio = new(new StatusWords(stock.StatusRule).FRatioTitle) { Min = 0 };
    private readonly double msst = stock.StatusRule.MsstShare;

    private readonly ILookup<string, BandRow> series = results
        .Rows<BandRow>("trajectories")
        .ToLookup(row => row.Series);

    public static Axis Year { get; } = new("Year");

    public IEnumerable<Figure> All => [Kobe(), Trajectories(), Fits()];

    /// <summary>The caption of a figure that shows status. It gives the rule, unless that is the plain one.</summary>
    public static string Caption(Stock stock, string text) =>
        stock.StatusRule.IsPlain ? text : $"{text} {new StatusWords(stock.StatusRule).Definitions}";

    private static double KobeAxisEnd(List<Point> path, List<Point> cloud, Func<Point, double> coordinate)
    {
        var pathReach = path.Max(coordinate);
        var cloudReach = cloud.Select(coordinate).Order().ElementAt(cloud.Count * PercentileShown / 100);
        return Margin * Math.Max(ShortestAxis, Math.Max(pathReach, cloudReach));
    }

    private static Panel FitPanel(IGrouping<string, BandRow> rows)
    {
        var fitted = rows.SkipWhile(row => row.Observed is null).Select(row => row.Point);
        var observed = rows.Where(row => row.Observed is not null).Select(WithTwoErrors);
        var line = new Line([.. fitted]) { Label = "Fitted" };
        var dots = new Dots([.. observed]) { Label = "Observed", IsNeutral = true };
        return new Panel(Year, FitAxis(rows.First()), [line, dots]) { Title = rows.Key };
    }

    private static Point WithTwoErrors(BandRow row) =>
        Point.Of(row.Year, row.Observed, row.Observed - 2 * row.ObservedSe, row.Observed + 2 * row.ObservedSe);

    private static Axis FitAxis(BandRow row)
    {
        if (row.Series == "z")
            return new Axis("Z", SsraModel.RateUnit);
        if (row.SurveyOfIndex is not null)
            return new Axis("Index", "its own scale") { Min = 0 };

        return new Axis("Ratio to the survey before");
    }

    private Figure Kobe()
    {
        const double Endless = double.PositiveInfinity;
        var cloud = KobeCloud();
        var path = series["ssb_over_ssbmsy"]
            .Zip(series["f_over_fmsy"], (ssb, f) => new Point(ssb.Estimate, f.Estimate))
            .ToList();
        var across = SsbRatio with { Max = KobeAxisEnd(path, cloud, point => point.X) };
        var up = fRatio with { Max = KobeAxisEnd(path, cloud, point => point.Y) };
        var panel = new Panel(
            across,
            up,
            [
                new Zone(msst, Endless, 0, 1, Tone.Good) { Label = "Healthy" },
                new Zone(0, msst, 0, 1, Tone.Caution) { Label = "Overfished or overfishing" },
                new Zone(msst, Endless, 1, Endless, Tone.Caution),
                new Zone(0, msst, 1, Endless, Tone.Bad) { Label = "Both" },
                new Rule(msst, 1),
                new Dots(cloud) { IsNeutral = true, Label = $"Draws for {stock.LastYear}" },
                new Line(path) { Label = "Median path" },
                new Dots([path[^1]]) { Label = $"{stock.LastYear}" },
            ]
        );
        var caption = $"The Kobe plot: the stock's median path to {stock.LastYear}, and draws of where it then stood.";
        return new Figure("kobe", Caption(stock, caption), [panel]);
    }

    private List<Point> KobeCloud()
    {
        var draws = new DrawTable(results.Table("draws"), "draws");
        var pairs = draws.Rows(["ssb_over_ssbmsy", "f_over_fmsy"], CloudSize);
        return [.. pairs.Select(pair => new Point(X: pair[0], Y: pair[1]))];
    }

    private Figure Trajectories()
    {
        var landings = stock.Years.Select(year => new Point(year.Year, year.Landings));
        var landingsBars = new Bars([.. landings], 1) { IsNeutral = true };
        return new Figure(
            "trajectories",
            Caption(stock, "The stock's history: posterior medians with 95% bands."),
            [
                new Panel(Year, new Axis("SSB", stock.SsbUnit) { Min = 0 }, [Band("ssb")]),
                new Panel(Year, new Axis("F", SsraModel.RateUnit) { Min = 0 }, [Band("f")]),
                new Panel(Year, new Axis("Recruits", "fish") { Min = 0 }, [Band("recruits")]),
                new Panel(Year, SsbRatio, [Band("ssb_over_ssbmsy"), new Rule(Y: msst)]),
                new Panel(Year, fRatio, [Band("f_over_fmsy"), new Rule(Y: 1)]),
                new Panel(Year, new Axis("Landings", stock.BiomassUnit) { Min = 0 }, [landingsBars]),
            ]
        );
    }

    private Figure Fits()
    {
        // The observations of the stock's own lambda are the first survey's, which has a panel already.
        var observed = series.Where(rows => rows.Key != "lambda" && rows.Any(row => row.Observed is not null));
        return new Figure(
            "fits",
            "Observations with two standard errors, and the fit with its 95% band.",
            [.. observed.Select(FitPanel)]
        );
    }

    private Line Band(string name) => new([.. series[name].Select(row => row.Point)]);

    /// <summary>A row of the trajectories, with its 95% interval.</summary>
    private sealed record BandRow : TrajectoryRow
    {
        [Named("q2.5")]
        public required double Lower { get; init; }

        [Named("q97.5")]
        public required double Upper { get; init; }

        public Point Point => new(Year, Estimate, Lower, Upper);
    }
}
