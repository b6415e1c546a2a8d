using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Escapement.Model;
using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Escapement.Streams.Stages;

/// <summary>A row of the output <c>escapements</c>.</summary>
internal sealed record EscapementRow
{
    public const string Predicted = "predicted";

    public string? Stream { get; init; }

    public string? Species { get; init; }

    public int Year { get; init; }

    public double Estimate { get; init; }

    [Named("q2.5")]
    public double Lower { get; init; }

    [Named("q97.5")]
    public double Upper { get; init; }

    /// <summary>What the estimate comes from: counts, a total, both, or only the other runs.</summary>
    public required string Basis { get; init; }

    public int Surveys { get; init; }

    public double? PeakCount { get; init; }

    public double? Trapezoidal { get; init; }

    public double? Total { get; init; }

    public double? Goal { get; init; }

    public double? PGoal { get; init; }

    public double? StreamLife { get; init; }

    public double? StreamLifeCv { get; init; }

    public double? ObserverEfficiency { get; init; }

    public double? ObserverEfficiencyCv { get; init; }

    /// <summary>The codes of the warnings about this run.</summary>
    public string? Caution { get; init; }

    /// <summary>
    /// The surveys, their peak and their trapezoid describe the counts as given, with any that are absurd.
    /// </summary>
    public static EscapementRow Of(StreamYear run, double[] draws)
    {
        var band = Band.Of(draws);
        var counts = run.Counts.Concat(run.LeftOut).OrderBy(count => count.Day).ToList();
        var stated = BasisOf(run) == "total" || !run.IsExpanded ? null : run.Stated;
        var cautions = run.IsObserved ? string.Join(", ", StreamsReview.CautionsOf(run, band)) : "";
        return new EscapementRow
        {
            Stream = run.Stock.Stream,
            Species = run.Stock.Species,
            Year = run.Year,
            Estimate = band.Median,
            Lower = band.Lower,
            Upper = band.Upper,
            Basis = BasisOf(run),
            Surveys = counts.Count,
            PeakCount = counts.Max(count => (double?)count.Fish),
            Trapezoidal = counts.Count > 0 ? TrapezoidOf(counts, run.Stated.Life) : null,
            Total = run.Total?.Fish,
            Goal = run.Stated.Goal,
            PGoal = run.Stated.Goal is { } goal ? (double)draws.Count(draw => draw >= goal) / draws.Length : null,
            StreamLife = stated?.Life,
            StreamLifeCv = stated?.LifeCv,
            ObserverEfficiency = stated?.Efficiency,
            ObserverEfficiencyCv = stated?.EfficiencyCv,
            Caution = cautions.Length > 0 ? cautions : null,
        };
    }

    private static string BasisOf(StreamYear run)
    {
        if (!run.IsObserved)
            return Predicted;
        if (run.Total is null)
            return "counts";
        return run.Counts.Length > 0 ? "counts and total" : "total";
    }

    private static double TrapezoidOf(List<LiveCount> counts, double life)
    {
        int[] days = [.. counts.Select(count => count.Day)];
        double[] alive = [.. counts.Select(count => count.Fish / count.Visibility)];
        return AreaUnderCurve.Trapezoidal(days, alive, life) / life;
    }
}
