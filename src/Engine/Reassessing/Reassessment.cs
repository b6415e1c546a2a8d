using Pipeline.Engine.Comparing;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Previewing;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Reassessing;

/// <summary>How a run of a scheduled or watched pipeline differs from the one before.</summary>
/// <param name="Predecessor">The id of the run before. Null for the first.</param>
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
        var scheduledIds = isScheduled ? ScheduledRunIds(run, store) : [];
        var earlier = new Predecessors(run, store, scheduledIds);
        var alerts = new Alerts(run, earlier, store).Raise(plan.Header.Alerts);
        var last = earlier.Last;
        if (last is null)
            return new Reassessment(Predecessor: null, Changes: [], Recomputed: [], Moves: [], alerts);

        var diff = RunDiff.Of(last, run, store);
        var lastLineage = new Lineage(last);
        var recomputed = outcomes.Where(outcome => outcome.Status == StageStatus.Ran).Take(MostListed);
        return new Reassessment(
            Predecessor: last.RunId,
            Changes: [.. diff.Changes.Select(Shortened)],
            Recomputed: [.. recomputed.Select(outcome => WhyRecomputed(outcome, lastLineage))],
            Moves: [.. diff.Estimates.Where(move => move.IsNotable).Take(MostListed)],
            alerts
        );
    }

    /// <summary>Newest first.</summary>
    private static List<string> ScheduledRunIds(Manifest run, Store store)
    {
        var state = PipelineState.Read(store, run.Pipeline.File);
        return state.Runs.Select(past => past.RunId).Reverse().ToList();
    }

    private static Change Shortened(Change change) => change with { Details = [.. change.Details.Take(MostListed)] };

    private static string WhyRecomputed(StageOutcome outcome, Lineage lastRun)
    {
        var stage = outcome.Stage;
        var reasons = RerunReasons.Of(stage, outcome.Key, lastRun.Find(stage.Id));
        var why = string.Join("; ", reasons.DefaultIfEmpty("its result was not reused"));
        return $"{stage.Id}: {why}";
    }
}
