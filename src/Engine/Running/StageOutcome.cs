using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;

namespace Pipeline.Engine.Running;

/// <summary>How a stage ended.</summary>
internal sealed record StageOutcome(PlannedStage Stage, StageStatus Status)
{
    public FinishedStage? Finished { get; init; }

    public KeyRecord? Key { get; init; }

    public double Seconds { get; init; }

    public IReadOnlyList<FindingRecord> Findings { get; init; } = [];

    /// <summary>Why it failed or was skipped.</summary>
    public IReadOnlyList<string> Errors { get; init; } = [];

    /// <summary>What stopped it.</summary>
    public Exception? Fault { get; init; }

    /// <summary>Why it, or a stage that it needs, failed. This names no file, so that a table can hold it.</summary>
    public string? Reason { get; init; }

    public ExitCode ExitCode { get; init; }

    public static StageOutcome Skipped(PlannedStage stage, string reason) =>
        new(stage, StageStatus.Skipped) { Errors = [reason] };

    public static StageOutcome Failed(PlannedStage stage, PipelineException fault) =>
        new(stage, StageStatus.Failed)
        {
            Errors = [.. fault.Problems.Select(problem => problem.ToString())],
            Reason = fault.Problems[0].Message,
            ExitCode = fault.ExitCode,
        };
}

/// <summary>Hears how a run is going, from any of its threads.</summary>
internal interface IRunObserver
{
    static IRunObserver None { get; } = new Deaf();

    void Progress(string stageId, double share, string activity) { }

    void Ended(StageOutcome outcome) { }

    void Say(string message) { }

    private sealed class Deaf : IRunObserver;
}
