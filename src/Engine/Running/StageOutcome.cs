using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Running;

/// <summary>How a stage ended.</summary>
internal sealed record StageOutcome(PlannedStage Stage, StageStatus Status)
{
    /// <summary>Its result, or null if it failed or was skipped.</summary>
    public FinishedStage? Finished { get; init; }

    /// <summary>Its cache key, if it got as far as having one.</summary>
    public KeyRecord? Key { get; init; }

    public double Seconds { get; init; }

    public IReadOnlyList<FindingRecord> Findings { get; init; } = [];

    /// <summary>Why it failed or was skipped, in full.</summary>
    public IReadOnlyList<string> Errors { get; init; } = [];

    /// <summary>What its script left, if that ran and the stage then failed.</summary>
    public StoredScript? FailedScript { get; init; }

    /// <summary>The exception that made it fail.</summary>
    public Exception? Fault { get; init; }

    /// <summary>Why it, or a stage that it needs, failed. This names no file, so that a table can hold it.</summary>
    public string? Reason { get; init; }

    /// <summary>The code that the run would exit with on account of this stage alone.</summary>
    public ExitCode ExitCode { get; init; }

    public static StageOutcome Skipped(PlannedStage stage, string reason) =>
        new(stage, StageStatus.Skipped) { Errors = [reason] };

    public static StageOutcome Interrupted(PlannedStage stage) => Skipped(stage, "The run was interrupted.");

    public static StageOutcome Failed(PlannedStage stage, PipelineException fault) =>
        new(stage, StageStatus.Failed)
        {
            Errors = [.. fault.Problems.Select(problem => problem.ToString())],
            Reason = fault.Problems[0].Message,
            ExitCode = fault.ExitCode,
        };
}
