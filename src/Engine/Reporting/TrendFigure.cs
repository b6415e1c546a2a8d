using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reassessing;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Models;

namespace Pipeline.Engine.Reporting;

/// <summary>The index page's figure, with a panel for each estimate that it follows from run to run.</summary>
internal static class TrendFigure
{
    public const string Caption = "Estimates over successive runs, with 95% intervals.";

    /// <param name="runs">Oldest first.</param>
    public static Figure Of(IReadOnlyList<Estimate> tracked, IReadOnlyList<PastRun> runs) =>
        new("trends", Caption, [.. tracked.Select(latest => Trend(latest, runs))]);

    private static Panel Trend(Estimate latest, IReadOnlyList<PastRun> runs)
    {
        var succeeded = new List<Point>();
        var failed = new List<Point>();
        for (var i = 0; i < runs.Count; i++)
        {
            var estimate = runs[i].Find(latest.Parameter);
            var point = Point.Of(i + 1, estimate?.Value, estimate?.Lower, estimate?.Upper);
            if (runs[i].Status == RunStatus.Succeeded)
                succeeded.Add(point);
            else
                failed.Add(point);
        }

        List<Layer> layers = [new Dots(succeeded)];
        if (failed.Count > 0)
            layers.Add(new Dots(failed) { Label = "From a run that failed" });

        return new Panel(new Axis("Run, as numbered below"), new Axis("Estimate", latest.Unit), layers)
        {
            Title = latest.Parameter,
        };
    }
}
