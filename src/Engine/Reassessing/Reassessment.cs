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
/// <param name="Moves">
/// Estimates that moved by more than Monte Carlo error, the main ones first. None failed in either run.
/// </param>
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

    /// <summary>What an earlier run raised and is still so, such as an estimate that stays past a threshold.</summary>
    public IReadOnlyList<string> StillHolding
    {
        get;
        // The JSON reader passes null for a member that the file lacks, as release 1's do.
        init => field = value ?? [];
    } = [];

    /// <summary>Names each limit that a year of a series is past, so that the next run does not alert again.</summary>
    public IReadOnlyList<string> LimitsPassed
    {
        get;
        init => field = value ?? [];
    } = [];

    public static Reassessment Of(
        Plan plan,
        Manifest run,
        IReadOnlyList<StageOutcome> outcomes,
        Store store,
        bool isScheduled
    )
    {
        var rules = plan.Header.Alerts;
        var current = new RunResults(run, store, rules);
        var earlier = new Predecessors(run, store, rules, isScheduled ? ScheduledRunIds(run, store) : null);
        var alerts = new Alerts(current, earlier).Apply(rules);
        var alertsAlone = new Reassessment(Predecessor: null, Changes: [], Recomputed: [], Moves: [], alerts.Raised)
        {
            StillHolding = alerts.StillHolding,
            LimitsPassed = alerts.LimitsPassed,
        };
        var last = earlier.Last;
        if (last is null)
            return alertsAlone;

        var diff = RunDiff.Of(last.Run, run, store);
        var recomputed = outcomes.Where(outcome => outcome.Status == StageStatus.Ran).Take(MostListed);
        var moves = diff.Estimates.Where(move => move.IsNotable && !move.IsFailed);
        return alertsAlone with
        {
            Predecessor = last.Run.RunId,
            Changes = [.. diff.Changes.Select(Shortened)],
            Recomputed = [.. recomputed.Select(outcome => WhyRecomputed(outcome, last.Lineage))],
            Moves = [.. moves.Take(MostListed)],
        };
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
