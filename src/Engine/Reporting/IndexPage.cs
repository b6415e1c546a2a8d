using System.Globalization;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Reporting.Templating;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Drawing;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting;

/// <summary>Every scheduled pipeline's latest status, and its estimates over successive runs.</summary>
internal sealed class IndexPage(Store store)
{
    public const string File = "index.html";

    private static readonly Template IndexTemplate = Template.Load("index.html");
    private static readonly Template PipelineTemplate = Template.Load("index-pipeline.html");
    private static readonly Template LinkTemplate = Template.Load("run-link.html");
    private static readonly Template StatusTemplate = Template.Load("run-status.html");

    public void Write(DateTimeOffset now)
    {
        var states = PipelineState
            .All(store)
            .OrderBy(state => state.Name, StringComparer.Ordinal)
            .ThenBy(state => state.File, StringComparer.Ordinal);
        var body = IndexTemplate.Render(
            new Fields { ["now"] = Time(now), ["pipelines"] = states.Select(Overview).ToList() }
        );
        var page = PageParts.Page("Scheduled assessments", body);

        using var writer = new StoreWriter(store, now);
        writer.Place(Path.Combine(store.Root, File), page);
    }

    private static string? Time(DateTimeOffset? time) =>
        time?.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    private static Html Status(PastRun run) =>
        StatusTemplate.Render(
            new Fields
            {
                ["succeeded"] = run.Status == RunStatus.Succeeded,
                ["status"] = run.Status.ToString().ToUpperInvariant(),
            }
        );

    private static Html Trends(IReadOnlyList<Estimate> tracked, IReadOnlyList<PastRun> runs)
    {
        if (tracked.Count == 0)
            return Html.None;

        var svgFile = FigureSvg.Write(TrendFigure.Of(tracked, runs));
        return PageParts.Panels(svgFile, TrendFigure.Caption);
    }

    private static string? ValueIn(PastRun run, string parameter)
    {
        var estimate = run.Find(parameter);
        return estimate is null ? null : EstimateText.Of(estimate).Value;
    }

    private Fields Overview(PipelineState state, int position)
    {
        var last = state.Last;
        return new Fields
        {
            ["anchor"] = $"p{position}",
            ["name"] = state.Name,
            ["error"] = state.Error,
            ["status"] = last is null ? null : Status(last),
            ["alert_count"] = last?.Alerts.Count,
            ["doubt_count"] = last?.Doubts,
            ["last_started"] = Time(last?.Started),
            ["next_due"] = Time(state.NextDue),
            ["section"] = Section(state),
        };
    }

    private Html Section(PipelineState state)
    {
        var last = state.Last;
        var doubts = last?.Doubts ?? 0;

        // The page follows the estimates of the latest run that had any.
        var tracked = state.Runs.LastOrDefault(run => run.Estimates.Count > 0)?.Estimates ?? [];
        var newestFirst = state.Runs.Select((run, i) => RunRow(run, number: i + 1, tracked)).Reverse();
        return PipelineTemplate.Render(
            new Fields
            {
                ["file"] = state.File,
                ["error"] = state.Error,
                ["last_run"] = last is null ? null : Link(last),
                ["last_run_failed"] = last is not null && last.Status != RunStatus.Succeeded,
                ["alerts"] = PageParts.Alerts(last?.Alerts ?? []),
                ["statements"] = last?.Answer ?? [],
                ["has_doubts"] = doubts > 0,
                ["reasons"] = Words.Count(doubts, "reason"),
                ["trends"] = Trends(tracked, state.Runs),
                ["trends_caption"] = TrendFigure.Caption,
                ["parameters"] = tracked.Select(estimate => estimate.Parameter).ToList(),
                ["runs"] = newestFirst.ToList(),
            }
        );
    }

    private Fields RunRow(PastRun run, int number, IReadOnlyList<Estimate> tracked) =>
        new()
        {
            ["number"] = number,
            ["link"] = Link(run),
            ["status"] = Status(run),
            ["alert_count"] = run.Alerts.Count,
            ["estimates"] = tracked.Select(estimate => ValueIn(run, estimate.Parameter)).ToList(),
        };

    private Html Link(PastRun run) =>
        LinkTemplate.Render(
            new Fields
            {
                ["is_stored"] = Directory.Exists(store.RunFolder(run.RunId)),
                ["report"] = RelativeUrl.Of($"runs/{run.RunId}/{Manifest.ReportFile}"),
                ["started"] = Time(run.Started),
            }
        );
}
