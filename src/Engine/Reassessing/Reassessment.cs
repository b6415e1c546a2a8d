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
internal sealed record Reassessment(
    string? Predecessor,
    IReadOnlyList<Change> Changes,
    IReadOnlyList<string> Recomputed,
    IReadOnlyList<Move> Moves,
    IReadOnlyList<string> Alerts
)
{
    /// <summary>Lists stop here. <c>pipeline diff</c> gives the rest.</summary>
    public const int MostListed = 100;

    public static Reassessment Of(
        Plan plan,
        Manifest run,
        IReadOnlyList<StageOutcome> outcomes,
        Store store,
        bool isScheduled
    )
    {
        var earlier = new Predecessors(
            run,
            store,
            isScheduled
                ? [.. PipelineState.Read(store, run.Pipeline.File).Runs.Select(past => past.RunId).Reverse()]
                : []
        );
        var alerts = new Alerts(run, earlier, store).Raise(plan.Header.Alerts);
        if (earlier.Last is not { } last)
            return new Reassessment(null, [], [], [], alerts);

        var (diff, then) = (RunDiff.Of(last, run, store), new Lineage(last));
        return new Reassessment(
            last.RunId,
            [.. diff.Changes.Select(change => change with { Details = [.. change.Details.Take(MostListed)] })],
            [
                .. outcomes
                    .Where(outcome => outcome.Status == StageStatus.Ran)
                    .Take(MostListed)
                    .Select(outcome =>
                        $"{outcome.Stage.Id}: {string.Join("; ", RerunReasons.Of(outcome.Stage, outcome.Key, then.Find(outcome.Stage.Id)).DefaultIfEmpty("its result was not reused"))}"
                    ),
            ],
            [.. diff.Estimates.Where(move => move.IsNotable).Take(MostListed)],
            alerts
        );
    }
}
