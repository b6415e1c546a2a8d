using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Reassessing;

/// <summary>The earlier runs that a run is compared with. Each is read only when it is needed, and only once.</summary>
/// <param name="scheduledIds">
/// The scheduler's own runs of the file, newest first. If the store has any of them, no run by hand counts, since its
/// alerts were never posted.
/// </param>
internal sealed class Predecessors(Manifest run, Store store, IReadOnlyList<string> scheduledIds)
{
    private const int MostRuns = 60;

    private readonly RunHistory history = new(store);

    /// <summary>The runs that have been read, by id. Null marks one that cannot be compared with.</summary>
    private readonly Dictionary<string, EarlierRun?> known = [];

    /// <summary>The last run that had results and passed the gates outside its groups.</summary>
    public Manifest? Last => Runs.FirstOrDefault()?.Manifest;

    /// <summary>Whether a pipeline of this name has had results before, even if none can be compared.</summary>
    public bool HasPast =>
        CandidateIds.Select(history.TryRead).Any(other => other?.ResultHash is not null && IsAlike(other));

    private IReadOnlyList<string> CandidateIds => field ??= FindCandidateIds();

    /// <summary>Newest first.</summary>
    private IEnumerable<EarlierRun> Runs => CandidateIds.Select(ReadOnce).OfType<EarlierRun>().Take(MostRuns);

    /// <summary>Whether a run's numbers, outside any groups that failed, were to be relied on.</summary>
    public static bool IsSound(Manifest other) =>
        other.ResultHash is not null && !other.Stages.Any(stage => stage.ForEach.Count == 0 && stage.FailedGate);

    /// <summary>The stage as it last was when it finished and its group passed every gate. Null if never.</summary>
    public StageRecord? Baseline(StageRecord stage)
    {
        var group = GroupOf(stage);
        foreach (var earlier in Runs)
        {
            var old = earlier.Lineage.Find(stage.Id);
            if (old is { IsFinished: true } && !earlier.FailedGroups.Contains(group))
                return old;
        }

        return null;
    }

    /// <summary>A key for the stage's group, whatever the order of the columns in its <c>for_each</c>.</summary>
    private static string GroupOf(StageRecord stage) =>
        Labels.Key(stage.ForEach.Order(StringComparer.Ordinal).Select(stage.Labels.GetValueOrDefault));

    /// <summary>A comparison reads a stage's first table for its rows of data, and its estimates.</summary>
    private static IEnumerable<ArtifactRecord> ComparedTables(StageRecord stage) =>
        stage.Artifacts.Where((artifact, position) => position == 0 || artifact.Table == StoredEstimates.Table);

    private IReadOnlyList<string> FindCandidateIds()
    {
        var storedIds = history.Ids;
        if (scheduledIds.Intersect(storedIds).Any())
            return scheduledIds;
        return storedIds.Where(id => id != run.RunId).ToList();
    }

    private EarlierRun? ReadOnce(string id)
    {
        if (!known.ContainsKey(id))
            known[id] = Read(id);
        return known[id];
    }

    private EarlierRun? Read(string id)
    {
        var other = history.TryRead(id);
        if (other is null || !IsComparable(other))
            return null;

        var failedGroups = other.Stages.Where(stage => stage.FailedGate).Select(GroupOf).ToHashSet();
        return new EarlierRun(other, new Lineage(other), failedGroups);
    }

    private bool IsComparable(Manifest other) =>
        IsAlike(other) && other.Pipeline.File == run.Pipeline.File && IsSound(other) && StillHasTables(other);

    /// <summary>A trial with other overrides, or one that stopped at another stage, is no predecessor.</summary>
    private bool IsAlike(Manifest other) =>
        other.Pipeline.Name == run.Pipeline.Name
        && other.Pipeline.Until == run.Pipeline.Until
        && other.Pipeline.Overrides.SequenceEqual(run.Pipeline.Overrides);

    private bool StillHasTables(Manifest other) =>
        other.Stages.SelectMany(ComparedTables).All(artifact => store.ReadObject(artifact.Sha256) is not null);

    /// <summary>A run that can be compared with, and the keys of its groups that failed a gate.</summary>
    private sealed record EarlierRun(Manifest Manifest, Lineage Lineage, HashSet<string> FailedGroups);
}
