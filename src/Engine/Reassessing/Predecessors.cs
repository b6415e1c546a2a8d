using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Reassessing;

/// <summary>The earlier runs that a run is compared with. Each is read only when it is needed, and only once.</summary>
/// <param name="scheduledIds">
/// The scheduler's own runs of the file, newest first, or null for a run by hand. If the store has any of them, no run
/// by hand counts, since its alerts were never posted.
/// </param>
internal sealed class Predecessors(
    Manifest run,
    Store store,
    IReadOnlyList<AlertRule> rules,
    IReadOnlyList<string>? scheduledIds
)
{
    /// <summary>A result's baseline is sought this far back.</summary>
    private const int MostRuns = 60;

    private readonly RunHistory history = new(store);

    /// <summary>The runs that have been read, by id. Null marks one that cannot be compared with.</summary>
    private readonly Dictionary<string, RunResults?> known = [];

    /// <summary>The last run that had results, and in which nothing outside its groups failed.</summary>
    public RunResults? Last => field ??= Runs.FirstOrDefault(other => IsSound(other.Run) && StillHasTables(other.Run));

    /// <summary>Newest first, and from this file or any other.</summary>
    private IEnumerable<RunResults> AlikeRuns => CandidateIds.Select(ReadOnce).OfType<RunResults>();

    private IEnumerable<RunResults> Runs => AlikeRuns.Where(other => other.Run.Pipeline.File == run.Pipeline.File);

    private IReadOnlyList<string> CandidateIds => field ??= FindCandidateIds();

    /// <summary>Whether a run's numbers, outside any groups that failed, were to be relied on.</summary>
    public static bool IsSound(Manifest other)
    {
        var reasons = other.Reported.SelectMany(stage => stage.StandingReasons);
        var culprits = reasons.Where(reason => reason.Standing == Standing.Failed).Select(reason => reason.Stage);
        var culpritIds = culprits.ToHashSet();
        var ungrouped = other.Stages.Where(stage => stage.ForEach.Count == 0);
        return other.ResultHash is not null && !ungrouped.Any(stage => stage.FailedGate || IsFailedCulprit(stage));

        // A fit that is only doubtful may still withhold the advice made from it, and its own numbers stand.
        bool IsFailedCulprit(StageRecord stage) => culpritIds.Contains(stage.Id) && stage.Standing == Standing.Failed;
    }

    /// <summary>The result as it last was when it had not failed. Null if it never was.</summary>
    public WatchedResult? Baseline(WatchedResult result) =>
        Runs.Take(MostRuns).Select(other => other.UsableCounterpart(result)).FirstOrDefault(old => old is not null);

    /// <summary>Whether a pipeline of this name has run an instance before, even if that cannot be compared.</summary>
    public bool HaveRun(StageRecord instance) =>
        AlikeRuns.Take(MostRuns).Any(other => other.Lineage.Find(instance.Id) is { IsFinished: true });

    /// <summary>The limits that a baseline's run reported as passed, if this run's readers were told of them.</summary>
    public IReadOnlyList<string> LimitsReportedWith(WatchedResult? baseline)
    {
        if (baseline is null)
            return [];

        var wasPostedToNobody = scheduledIds is not null && !scheduledIds.Contains(baseline.Run.RunId);
        return wasPostedToNobody ? [] : baseline.Run.Reassessment?.LimitsPassed ?? [];
    }

    /// <summary>A comparison reads a stage's first table for its rows of data, and its estimates.</summary>
    private static IEnumerable<ArtifactRecord> ComparedTables(StageRecord stage) =>
        stage.Artifacts.Where((artifact, position) => position == 0 || artifact.Table == StoredEstimates.Table);

    /// <summary>A run that was cut off has neither a result nor alerts.</summary>
    private static bool CameToAnEnd(Manifest other) => other.ResultHash is not null || other.Reassessment is not null;

    private IReadOnlyList<string> FindCandidateIds()
    {
        var storedIds = history.Ids;
        if (scheduledIds is not null && scheduledIds.Intersect(storedIds).Any())
            return scheduledIds;
        return storedIds.Where(id => id != run.RunId).ToList();
    }

    private RunResults? ReadOnce(string id)
    {
        if (!known.ContainsKey(id))
            known[id] = Read(id);
        return known[id];
    }

    private RunResults? Read(string id)
    {
        var other = history.TryRead(id);
        return other is not null && IsAlike(other) && CameToAnEnd(other) ? new RunResults(other, store, rules) : null;
    }

    /// <summary>A trial with other overrides, or one that stopped at another stage, is no predecessor.</summary>
    private bool IsAlike(Manifest other) =>
        other.Pipeline.Name == run.Pipeline.Name
        && other.Pipeline.Until == run.Pipeline.Until
        && other.Pipeline.Overrides.SequenceEqual(run.Pipeline.Overrides);

    private bool StillHasTables(Manifest other) =>
        other.Stages.SelectMany(ComparedTables).All(artifact => store.ReadObject(artifact.Sha256) is not null);
}
