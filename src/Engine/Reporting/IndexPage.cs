using System.Globalization;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Reporting.Templating;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Drawing;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting;

/// <summary>Every scheduled pipeline's latest status and standing, and its answer over successive runs.</summary>
internal sealed class IndexPage(Store store)
{
    public const string File = "index.html";

    /// <summary>A region has an answer for each of its groups. Any beyond these are folded away.</summary>
    private const int MostOpenItems = 6;

    private static readonly Template IndexTemplate = Template.Load("index.html");
    private static readonly Template PipelineTemplate = Template.Load("index-pipeline.html");
    private static readonly Template AnswerTemplate = Template.Load("index-answer.html");
    private static readonly Template ConditionTemplate = Template.Load("index-condition.html");
    private static readonly Template OutboxTemplate = Template.Load("index-outbox.html");
    private static readonly Template LinkTemplate = Template.Load("run-link.html");
    private static readonly Template StatusTemplate = Template.Load("run-status.html");

    public void Write(DateTimeOffset now)
    {
        var states = PipelineState
            .All(store)
            .Select(state => state.WithStandings(store, rules: []))
            .OrderBy(state => state.Name, StringComparer.Ordinal)
            .ThenBy(state => state.File, StringComparer.Ordinal);
        var body = IndexTemplate.Render(
            new Fields { ["now"] = Time(now), ["pipelines"] = states.Select(Overview).ToList() }
        );
        var page = PageParts.Page("Scheduled assessments", body);

        using var writer = new StoreWriter(store, now) { Patience = Patience.Brief };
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

    private static object Badge(PastRun run) => run.Standing is { } standing ? PageParts.Badge(standing) : "unknown";

    private static Html Answers(IReadOnlyList<StageAnswer> answers)
    {
        return PageParts.FoldedList([.. answers.Select(Answer)], MostOpenItems, "answer");

        static Html Answer(StageAnswer answer) =>
            AnswerTemplate.Render(
                new Fields
                {
                    ["stage"] = answer.Stage,
                    ["standing"] = PageParts.Badge(answer.Standing),
                    ["statements"] = answer.Statements,
                }
            );
    }

    private static Html StillHolding(IReadOnlyList<string> conditions)
    {
        var banners = conditions.Select(text => ConditionTemplate.Render(new Fields { ["condition"] = text }));
        return PageParts.FoldedList([.. banners], MostOpenItems, "condition");
    }

    private static Html Unposted(Outbox? outbox)
    {
        if (outbox is null)
            return Html.None;

        return OutboxTemplate.Render(
            new Fields
            {
                ["count"] = Words.Count(outbox.CountAlerts(), "alert"),
                ["since"] = Time(outbox.Notices[0].Raised),
                ["failure"] = outbox.Failure,
                ["dropped"] = outbox.Dropped > 0 ? Words.Count(outbox.Dropped, "older post") : null,
                ["most"] = Outbox.MostNotices,
                ["alerts"] = outbox.Notices.SelectMany(DatedAlerts).Take(Reassessment.MostListed).ToList(),
            }
        );

        static IEnumerable<string> DatedAlerts(Notice notice) =>
            notice.Alerts.Select(alert => $"{Time(notice.Raised)}: {alert}");
    }

    /// <summary>A run that failed may lack some estimates, so the names go back to the last success.</summary>
    private static List<string> FollowedNames(PipelineState state)
    {
        var runs = state.Runs.Where(run => run.EstimateStandings.Count > 0).ToList();
        var lastSuccess = runs.FindLastIndex(run => run.Status == RunStatus.Succeeded);
        var newestFirst = runs.Skip(lastSuccess).Reverse();
        var parameters = newestFirst.SelectMany(run => run.EstimateStandings).Select(followed => followed.Parameter);
        return [.. parameters.Select(YearlyName.SeriesOrSelf).Distinct().Take(FollowedEstimates.Most)];
    }

    private static Html Trends(List<string> names, IReadOnlyList<PastRun> runs)
    {
        var figure = TrendFigure.Of(names, runs);
        return figure is null ? Html.None : PageParts.Panels(FigureSvg.Write(figure), TrendFigure.Caption);
    }

    /// <summary>One run's estimate in the table. One that failed has its standing alone.</summary>
    private static Fields Cell(PastRun run, string name)
    {
        var followed = run.Followed(name);
        var estimate = followed is null ? null : run.ValueOf(followed);
        var isMarked = followed is { Standing: not Standing.Sound };
        return new Fields
        {
            ["value"] = estimate is null ? null : EstimateText.Of(estimate).Value,
            ["year"] = estimate is null
                ? null
                : YearlyName.Of(estimate.Parameter)?.Year.ToString(CultureInfo.InvariantCulture),
            ["mark"] = isMarked ? PageParts.Badge(followed!.Standing) : null,
        };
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
            ["standing"] = last is null ? null : Badge(last),
            ["alert_count"] = last?.Alerts.Count,
            ["holding_count"] = last?.StillHolding.Count,
            ["unposted_count"] = state.Outbox is null ? null : Words.Count(state.Outbox.CountAlerts()),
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
        var names = FollowedNames(state);
        var newestFirst = state.Runs.Select((run, i) => RunRow(run, number: i + 1, names)).Reverse();
        return PipelineTemplate.Render(
            new Fields
            {
                ["file"] = state.File,
                ["error"] = state.Error,
                ["last_run"] = last is null ? null : Link(last),
                ["last_run_failed"] = last is not null && last.Status != RunStatus.Succeeded,
                ["answer_failed"] = last?.Standing == Standing.Failed,
                ["unposted"] = Unposted(state.Outbox),
                ["alerts"] = PageParts.Alerts(last?.Alerts ?? []),
                ["still_holding"] = StillHolding(last?.StillHolding ?? []),
                ["answers"] = Answers(last?.Answers ?? []),
                ["has_doubts"] = doubts > 0,
                ["reasons"] = Words.Count(doubts, "reason"),
                ["trends"] = Trends(names, state.Runs),
                ["trends_caption"] = TrendFigure.Caption,
                ["is_at_limit"] = names.Count == FollowedEstimates.Most,
                ["most_followed"] = FollowedEstimates.Most,
                ["parameters"] = names,
                ["runs"] = newestFirst.ToList(),
                ["has_unknown_runs"] = state.Runs.Any(run => run.Standing is null),
            }
        );
    }

    private Fields RunRow(PastRun run, int number, List<string> names) =>
        new()
        {
            ["number"] = number,
            ["link"] = Link(run),
            ["status"] = Status(run),
            ["standing"] = Badge(run),
            ["alert_count"] = run.Standing is null ? null : run.Alerts.Count,
            ["estimates"] = names.ConvertAll(name => Cell(run, name)),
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
