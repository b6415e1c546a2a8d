using Pipeline.Engine.Manifests;
using Pipeline.Engine.Standings;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Reassessing;

/// <summary>The standing of one of the stages whose estimates are a run's answer.</summary>
/// <param name="StandingReasons">The first few, as the manifest gives them.</param>
/// <param name="MoreReasons">How many more the manifest has.</param>
internal sealed record NoticeStage(
    string Id,
    Standing Standing,
    IReadOnlyList<StandingReason> StandingReasons,
    int MoreReasons
);

/// <summary>A run's alerts, with how far its answer can be trusted. Each is one post to a webhook.</summary>
/// <param name="RunId">Null if the pipeline could not run at all.</param>
internal sealed record Notice(string Pipeline, string? RunId, RunStatus Status, IReadOnlyList<string> Alerts)
{
    // These keep the post for a region of hundreds of groups to some tens of kilobytes.
    private const int MostStages = 50;
    private const int MostReasons = 5;

    /// <summary>When the alerts arose, which may be long before a webhook accepts them.</summary>
    public DateTimeOffset Raised { get; init; }

    /// <summary>That of the run. With no run there is no answer, so it is failed.</summary>
    public Standing Standing { get; init; } = Standing.Failed;

    /// <summary>The reported stages: those of the whole run first, and then the instances, the worst first.</summary>
    public IReadOnlyList<NoticeStage> Stages { get; init; } = [];

    /// <summary>How many reported stages that list leaves out.</summary>
    public int MoreStages { get; init; }

    public static Notice Of(string pipeline, Manifest run)
    {
        var reported = run.Reported.OrderBy(stage => stage.Labels.Count > 0).ThenByDescending(stage => stage.Standing);
        var listed = reported.Take(MostStages).Select(StageOf).ToList();
        return new Notice(pipeline, run.RunId, run.Status, run.Reassessment?.Alerts ?? [])
        {
            Raised = run.Finished ?? run.Started,
            Standing = run.Standing,
            Stages = listed,
            MoreStages = run.Reported.Count - listed.Count,
        };
    }

    public static Notice CannotRun(string pipeline, string why, DateTimeOffset now) =>
        new(pipeline, RunId: null, RunStatus.Failed, [$"The pipeline cannot run: {why}"]) { Raised = now };

    private static NoticeStage StageOf(StageRecord stage)
    {
        var reasons = stage.StandingReasons.Take(MostReasons).ToList();
        return new NoticeStage(stage.Id, stage.Standing, reasons, stage.StandingReasons.Count - reasons.Count);
    }
}
