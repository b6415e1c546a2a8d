using System.Globalization;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Drawing;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting;

/// <summary>Every scheduled pipeline's latest status, and its estimates over successive runs.</summary>
internal sealed class IndexPage(Store store)
{
    public const string File = "index.html";

    public void Write(DateTimeOffset now)
    {
        var pipelines = PipelineState
            .All(store)
            .OrderBy(state => state.Name, StringComparer.Ordinal)
            .ThenBy(state => state.File, StringComparer.Ordinal)
            .Index()
            .ToList();
        var rows = pipelines
            .Select(pair => (pair.Index, State: pair.Item, Last: pair.Item.Last))
            .Select(row =>
                new object?[]
                {
                    Html.Of($"<a href=\"#p{row.Index}\">{row.State.Name}</a>"),
                    row.State.Error is not null ? Html.Of($"<strong>CANNOT RUN</strong>")
                    : row.Last is null ? "no run yet"
                    : Status(row.Last),
                    row.Last?.Alerts.Count,
                    row.Last?.Doubts,
                    Time(row.Last?.Started),
                    Time(row.State.NextDue) ?? "not scheduled",
                }
            );
        var page = Html.Page(
            "Scheduled assessments",
            Html.Of(
                $"""
                <h1>Scheduled assessments</h1><p class="quiet">As of {Time(now)}. Times are UTC.</p>
                {Html.Grid(["Pipeline", "Status", "Alerts", "Doubts", "Last run", "Next due"], rows)}
                {Html.Each(pipelines, pair =>
                    Html.Of($"<h2 id=\"p{pair.Index}\">{pair.Item.Name}</h2>{Section(pair.Item)}\n")
                )}
                """
            )
        );
        using var writer = new StoreWriter(store, now);
        writer.Place(Path.Combine(store.Root, File), page);
    }

    private static string? Time(DateTimeOffset? time) =>
        time?.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    private static Html Status(PastRun run) =>
        run.Status == RunStatus.Succeeded
            ? Html.Of($"succeeded")
            : Html.Of($"<strong>{run.Status.ToString().ToUpperInvariant()}</strong>");

    private static Panel Trend(Estimate latest, IReadOnlyList<PastRun> runs)
    {
        var points = runs.Select(
                (run, i) =>
                    run.Estimates.FirstOrDefault(row => row.Parameter == latest.Parameter) is var row
                        ? Point.Of(i + 1, row?.Value, row?.Lower, row?.Upper)
                        : default
            )
            .ToList();
        return new Panel(
            new Axis("Run, as numbered below"),
            new Axis("Estimate", latest.Unit),
            [
                new Dots([.. points.Where((_, i) => runs[i].Status == RunStatus.Succeeded)]),
                .. runs.All(run => run.Status == RunStatus.Succeeded)
                    ? []
                    : new[]
                    {
                        new Dots([.. points.Where((_, i) => runs[i].Status != RunStatus.Succeeded)])
                        {
                            Label = "From a run that failed",
                        },
                    },
            ]
        )
        {
            Title = latest.Parameter,
        };
    }

    private Html Section(PipelineState state)
    {
        var last = state.Last;
        var tracked = state.Runs.LastOrDefault(run => run.Estimates.Count > 0)?.Estimates ?? [];
        var figure = new Figure(
            "trends",
            "Estimates over successive runs, with 95% intervals.",
            [.. tracked.Select(row => Trend(row, state.Runs))]
        );
        var runs = state
            .Runs.Index()
            .Reverse()
            .Select(run =>
                (IEnumerable<object?>)
                    [
                        run.Index + 1,
                        Link(run.Item),
                        Status(run.Item),
                        run.Item.Alerts.Count,
                        .. tracked.Select(row =>
                            run.Item.Estimates.FirstOrDefault(own => own.Parameter == row.Parameter) is { } own
                                ? Digits.Row(own)[1]
                                : null
                        ),
                    ]
            );
        return Html.Of(
            $"""
            <p class="quiet"><code>{state.File}</code></p>
            {(
                state.Error is null
                    ? Html.None
                    : Html.Of(
                        $"<p class=\"banner failure\"><strong>It cannot run, so what follows may be out of date.</strong> {state.Error}</p>"
                    )
            )}
            {(
                last is null or { Status: RunStatus.Succeeded }
                    ? Html.None
                    : Html.Of(
                        $"<p class=\"banner failure\">The last run failed. Read its report before using any number.</p>"
                    )
            )}
            {ChangeSection.Alerts(last?.Alerts ?? [])}{Html.Each(last?.Answer ?? [], statement =>
                Html.Of($"<p>{statement}</p>")
            )}
            {(
                last?.Doubts > 0
                    ? Html.Of(
                        $"<p class=\"banner warning\">The report of {Link(last)} gives {Words.Count(last.Doubts, "reason")} to doubt this.</p>"
                    )
                    : Html.None
            )}
            {(
                tracked.Count == 0
                    ? Html.None
                    : Html.Of(
                        $"<figure><figcaption>{figure.Caption}</figcaption>{ReportFigures.Inline(FigureSvg.Write(figure), figure.Caption)}</figure>"
                    )
            )}
            {(
                last is null
                    ? Html.None
                    : Html.Grid(
                        ["Run", "Started", "Status", "Alerts", .. tracked.Select(row => row.Parameter)],
                        runs,
                        "numbers wide"
                    )
            )}
            """
        );
    }

    private Html Link(PastRun run) =>
        Directory.Exists(store.RunFolder(run.RunId))
            ? Html.Of($"<a href=\"runs/{run.RunId}/{Manifest.ReportFile}\">{Time(run.Started)}</a>")
            : Html.Of($"{Time(run.Started)}");
}
