using Pipeline.Engine.Audit;
using Pipeline.Engine.Comparing;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Previewing;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Reassessing;

/// <summary>How a run of a scheduled or watched pipeline differs from the one before.</summary>
/// <param name="Predecessor">Null for the first.</param>
/// <param name="Recomputed">Each stage that ran, with why.</param>
/// <param name="Moves">Estimates that moved by more than Monte Carlo error, the main ones first.</param>
internal sealed record Reassessment(string? Predecessor, IReadOnlyList<Change> Changes, IReadOnlyList<string> Recomputed, IReadOnlyList<Move> Moves, IReadOnlyList<string> Alerts)
{
    /// <summary>Lists stop here. <c>pipeline diff</c> gives the rest.</summary>
    public const int MostListed = 100;

    public static Reassessment Of(Plan plan, Manifest run, IReadOnlyList<StageOutcome> outcomes, Store store)
    {
        var history = new RunHistory(store);
        var last = history.Ids.Where(id => id != run.RunId).Select(history.TryRead).FirstOrDefault(other => other is not null && Precedes(other, run) && HasTables(other, store));
        var alerts = new Alerts(run, last, store).Raise(plan.Header.Alerts);
        if (last is null)
            return new Reassessment(null, [], [], [], alerts);

        var (diff, then) = (RunDiff.Of(last, run, store), new Lineage(last));
        return new Reassessment(
            last.RunId,
            [.. diff.Changes.Select(change => change with { Details = [.. change.Details.Take(MostListed)] })],
            [
                .. outcomes.Where(outcome => outcome.Status == StageStatus.Ran).Take(MostListed)
                    .Select(outcome => $"{outcome.Stage.Id}: {string.Join("; ", RerunReasons.Of(outcome.Stage, outcome.Key, then.Find(outcome.Stage.Id)).DefaultIfEmpty("its result was not reused"))}"),
            ],
            [.. diff.Estimates.Where(move => move.IsNotable).Take(MostListed)],
            alerts);
    }

    /// <summary>A trial with other overrides is no predecessor, and nor is a run whose numbers were not to be relied on.</summary>
    private static bool Precedes(Manifest other, Manifest run) =>
        (other.Pipeline.Name, other.Pipeline.File, other.Pipeline.Until) == (run.Pipeline.Name, run.Pipeline.File, run.Pipeline.Until)
        && other.Pipeline.Overrides.SequenceEqual(run.Pipeline.Overrides)
        && other.ResultHash is not null
        && !other.Stages.Any(stage => stage.ForEach.Count == 0 && stage.FailedGate);

    private static bool HasTables(Manifest other, Store store) => other.Stages.SelectMany(stage => stage.Artifacts.Where((table, i) => i == 0 || table.Table == StoredEstimates.Table))
        .All(table => store.ReadObject(table.Sha256) is not null);
}
