using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Sdk.Figures;

namespace Pipeline.Plugins.Escapement.Streams.Stages;

/// <summary>The figures of <c>escapement.streams-summary</c>.</summary>
internal static class StreamsFigures
{
    /// <summary>A large region has thousands of runs, so the fit is drawn for at most this many.</summary>
    private const int MostCurves = 40;

    /// <summary>A curve's band comes from about this many evenly spaced draws.</summary>
    private const int DrawsPerCurve = 400;

    private const int PointsPerCurve = 40;

    /// <summary>A curve is drawn to so many of its standard deviations on each side of its peak.</summary>
    private const double CurveReach = 3;

    private static readonly Axis Years = new("Year");
    private static readonly Axis Escapement = new("Escapement", "fish") { IsLog = true };

    public static Figure Escapements(List<EscapementRow> rows) =>
        new(
            "escapements",
            "Each stream's escapement, with 95% intervals. A predicted year had no survey. A level line is the goal.",
            [.. rows.GroupBy(row => new Stock(row.Stream, row.Species)).Select(StockPanel)]
        );

    /// <summary>A species with one stream has no panel, since its total is that stream's.</summary>
    public static Figure Totals(List<RegionRow> rows) =>
        new(
            "region",
            "Each species' escapement in all its streams, with 95% intervals. The total includes predictions for the "
                + "streams that were not surveyed.",
            [.. rows.GroupBy(row => row.Species).Where(years => years.Any(row => row.Streams > 1)).Select(SpeciesPanel)]
        );

    public static Figure LeftOut(List<LeftOutRow> rows)
    {
        var totals = rows.Select(row => row.Total).Order();
        Layer[] layers =
        [
            new Line([.. totals.Select(total => new Point(total, total))]) { Label = "No error", IsNeutral = true },
            new Dots([.. rows.Select(row => new Point(row.Total, row.Estimate, row.Lower, row.Upper))]),
        ];
        var panel = new Panel(Escapement with { Label = "Total" }, Escapement with { Label = "Estimate" }, layers);
        const string Caption = "Each total against the estimate that was made without it, with its 95% interval.";
        return new Figure("leave_one_out", Caption, rows.Count > 0 ? [panel] : []);
    }

    /// <summary>The newest runs are drawn, and of one year those with the highest counts.</summary>
    public static Figure Curves(Region region, RegionDraws draws)
    {
        var counted = Array.FindAll(region.Observed, run => run.Counts.Length > 0);
        var newest = counted.OrderByDescending(run => run.Year).ThenByDescending(run => run.PeakCount).Take(MostCurves);
        var panels = counted.IntersectBy(newest.Select(run => run.Label), run => run.Label).Select(CurveOf);
        var subject = counted.Length > MostCurves ? $"The newest {MostCurves} runs" : "Each run";
        return new Figure(
            "curves",
            $"{subject}: the counts over observer efficiency, and the fitted number of live fish with its 95% band.",
            [.. panels]
        );

        Panel CurveOf(StreamYear run) => CurvePanel(run, draws.ParametersOf(run));
    }

    /// <summary>Predictions before a stock's first survey or after its last would crowd out its own years.</summary>
    private static Panel StockPanel(IGrouping<Stock, EscapementRow> stock)
    {
        var observed = stock.Where(row => row.Basis != EscapementRow.Predicted).ToList();
        var gaps = stock.Except(observed).Where(row => row.Year > observed[0].Year && row.Year < observed[^1].Year);
        Layer[] layers =
        [
            new Dots([.. observed.Select(PointOf)]) { Label = "Surveyed" },
            new Dots([.. gaps.Select(PointOf)]) { Label = "Predicted", IsNeutral = true },
            .. stock.Last().Goal is { } goal ? [new Rule(Y: goal)] : Array.Empty<Layer>(),
        ];
        return new Panel(Years, Escapement, layers) { Title = TitleOrNull(stock.Key.Name) };

        static Point PointOf(EscapementRow row) => new(row.Year, row.Estimate, row.Lower, row.Upper);
    }

    private static Panel SpeciesPanel(IGrouping<string?, RegionRow> years)
    {
        var all = years.Select(row => new Point(row.Year, row.Estimate, row.Lower, row.Upper));
        var surveyed = years
            .Where(row => row.StreamsSurveyed < row.Streams)
            .Select(row => Point.Of(row.Year, row.Surveyed));
        Layer[] layers =
        [
            new Dots([.. all]) { Label = "All streams" },
            new Dots([.. surveyed]) { Label = "Surveyed streams alone", IsNeutral = true },
        ];
        return new Panel(Years, Escapement, layers) { Title = years.Key };
    }

    private static Panel CurvePanel(StreamYear run, RunParameters[] allFits)
    {
        var spacing = Math.Max(1, allFits.Length / DrawsPerCurve);
        var fits = allFits.Where((_, index) => index % spacing == 0).ToList();
        var fitted = DaysToDraw(run, fits).Select(day => FittedOn(day, run, fits));
        Layer[] layers =
        [
            new Line([.. fitted]) { Label = "Fitted" },
            new Dots([.. run.Counts.Select(PointOf)]) { Label = "Counted", IsNeutral = true },
        ];
        return new Panel(new Axis("Day of the year"), new Axis("Alive", "fish") { Min = 0 }, layers)
        {
            Title = run.Name,
        };

        static Point PointOf(LiveCount count) => new(count.Day, count.Fish / count.Visibility);
    }

    private static IEnumerable<double> DaysToDraw(StreamYear run, List<RunParameters> fits)
    {
        var peakDay = fits.Average(fit => fit.CurveOf(run).PeakDay);
        var reach = CurveReach * fits.Average(fit => Math.Sqrt(fit.CurveOf(run).Variance));
        var first = Math.Min(peakDay - reach, run.Counts[0].Day);
        var last = Math.Max(peakDay + reach, run.Counts[^1].Day);
        return Enumerable.Range(0, PointsPerCurve + 1).Select(step => first + (last - first) * step / PointsPerCurve);
    }

    private static Point FittedOn(double day, StreamYear run, List<RunParameters> fits)
    {
        var alive = Band.Of([.. fits.Select(fit => fit.Apparent * Portable.Exp(fit.CurveOf(run).LogShareAlive(day)))]);
        return new Point(day, alive.Median, alive.Lower, alive.Upper);
    }

    private static string? TitleOrNull(string name) => name.Length > 0 ? name : null;
}
