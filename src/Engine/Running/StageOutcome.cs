using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Running;

/// <summary>A stage whose tables later stages can read.</summary>
internal sealed record FinishedStage(PlannedStage Stage, StageResult Result, Func<StoredTable, Table> Load)
{
    public Table Table(string name) => Load(Result.Find(name) ?? throw new PipelineException(
        Stage.At.ToString(), $"a later stage needs the table '{name}', which stage '{Stage.Id}' does not write with these settings. 'pipeline stages {Stage.Kind.Info.Name}' says when it does."));
}

/// <summary>How a stage ended.</summary>
internal sealed record StageOutcome(PlannedStage Stage, StageStatus Status)
{
    public FinishedStage? Finished { get; init; }

    public KeyRecord? Key { get; init; }

    public double Seconds { get; init; }

    public IReadOnlyList<FindingRecord> Findings { get; init; } = [];

    /// <summary>Why it failed or was skipped.</summary>
    public IReadOnlyList<string> Errors { get; init; } = [];

    public ExitCode ExitCode { get; init; }

    public static StageOutcome Skipped(PlannedStage stage, string reason) => new(stage, StageStatus.Skipped) { Errors = [reason] };

    public static StageOutcome Failed(PlannedStage stage, PipelineException fault) =>
        new(stage, StageStatus.Failed) { Errors = [.. fault.Problems.Select(problem => problem.ToString())], ExitCode = fault.ExitCode };
}

/// <summary>Hears how a run is going, from any of its threads.</summary>
internal interface IRunObserver
{
    void Progress(string stageId, double share, string activity);

    void Ended(StageOutcome outcome);
}
