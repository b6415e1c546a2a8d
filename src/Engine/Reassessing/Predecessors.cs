using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Reassessing;

/// <summary>The earlier runs that a run is compared with.</summary>
/// <param name="scheduled">The scheduler's own runs of the file, newest first. If there are any, no run by hand counts, since its alerts were never posted.</param>
internal sealed class Predecessors(Manifest run, Store store, IReadOnlyList<string> scheduled)
{
    private const int MostRuns = 60;

    private readonly RunHistory history = new(store);
    private readonly Dictionary<string, Earlier?> read = [];

    /// <summary>The last run that had results and passed the gates outside its groups.</summary>
    public Manifest? Last => Runs.FirstOrDefault()?.Manifest;

    /// <summary>Whether a pipeline of this name has had results before, even if none can be compared.</summary>
    public bool HasPast => Ids.Select(history.TryRead).Any(other => other?.ResultHash is not null && IsAlike(other));

    private IReadOnlyList<string> Ids =>
        field ??=
            history.Ids is var stored && scheduled.Intersect(stored).Any()
                ? scheduled
                : [.. stored.Where(id => id != run.RunId)];

    private IEnumerable<Earlier> Runs => Ids.Select(Read).OfType<Earlier>().Take(MostRuns);

    /// <summary>Whether a run's numbers, outside any groups that failed, were to be relied on.</summary>
    public static bool IsSound(Manifest other) =>
        other.ResultHash is not null && !other.Stages.Any(stage => stage.ForEach.Count == 0 && stage.FailedGate);

    /// <summary>The stage as it last was when it finished and its group passed every gate. Null if it never did.</summary>
    public StageRecord? Baseline(StageRecord stage) =>
        Runs.Where(other => !other.FailedGroups.Contains(GroupOf(stage)))
            .Select(other => other.Lineage.Find(stage.Id))
            .FirstOrDefault(old => old?.IsFinished == true);

    private static string GroupOf(StageRecord stage) =>
        Labels.Key(stage.ForEach.Order(StringComparer.Ordinal).Select(stage.Labels.GetValueOrDefault));

    /// <summary>A trial with other overrides is no predecessor.</summary>
    private bool IsAlike(Manifest other) =>
        (other.Pipeline.Name, other.Pipeline.Until) == (run.Pipeline.Name, run.Pipeline.Until)
        && other.Pipeline.Overrides.SequenceEqual(run.Pipeline.Overrides);

    private bool HasTables(Manifest other) =>
        other
            .Stages.SelectMany(stage =>
                stage.Artifacts.Where((table, i) => i == 0 || table.Table == StoredEstimates.Table)
            )
            .All(table => store.ReadObject(table.Sha256) is not null);

    private Earlier? Read(string id)
    {
        if (!read.TryGetValue(id, out var earlier))
        {
            read[id] = earlier =
                history.TryRead(id) is { } other
                && IsAlike(other)
                && other.Pipeline.File == run.Pipeline.File
                && IsSound(other)
                && HasTables(other)
                    ? new Earlier(
                        other,
                        new Lineage(other),
                        [.. other.Stages.Where(stage => stage.FailedGate).Select(GroupOf)]
                    )
                    : null;
        }

        return earlier;
    }

    private sealed record Earlier(Manifest Manifest, Lineage Lineage, HashSet<string> FailedGroups);
}
