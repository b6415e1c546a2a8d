using Pipeline.Engine.Comparing;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reassessing;

/// <summary>Applies a pipeline's alert rules to a run and its predecessors.</summary>
internal sealed class Alerts(Manifest run, Predecessors earlier, Store store)
{
    private readonly Lineage thisRun = new(run);
    private readonly Lineage? lastRun = earlier.Last is { } last ? new Lineage(last) : null;

    public List<string> Raise(IReadOnlyList<AlertRule> rules) => rules.SelectMany(Apply).Distinct().ToList();

    private static IEnumerable<string> JudgeMove(AlertRule rule, Move move)
    {
        var subject = $"{move.Stage}: {move.Parameter}";
        if (move.After is not { } value)
        {
            if (move.Before is not null)
                yield return $"{subject} no longer has an estimate.";
            yield break;
        }

        var now = Words.Number(value);
        var past = DescribePast(move);

        // A threshold alerts when it is crossed, and not again while the estimate stays past it.
        var wasAbove = move.Before > rule.Above;
        if (value > rule.Above && !wasAbove)
            yield return $"{subject} is {now}, above {rule.Above}. {past}";

        var wasBelow = move.Before < rule.Below;
        if (value < rule.Below && !wasBelow)
            yield return $"{subject} is {now}, below {rule.Below}. {past}";

        if (move.Before is { } before && HasMovedBy(rule.MovedBy, before, value))
            yield return $"{subject} has {DescribeShift(before, value)} to {now}. {past}";
    }

    private static bool HasMovedBy(double? share, double before, double after) =>
        after != before && Math.Abs(after - before) >= share * Math.Abs(before);

    private static string DescribePast(Move move)
    {
        if (move.Before is not { } before)
            return "It had no estimate before.";

        var caveat = move.Movement == Movement.Within ? ", which is within Monte Carlo error" : "";
        return $"It was {Words.Number(before)}{caveat}.";
    }

    /// <summary>Such as "risen by 30%". A move from 0 has no percentage.</summary>
    private static string DescribeShift(double before, double after)
    {
        var direction = after > before ? "risen" : "fallen";
        if (before == 0)
            return direction;

        var share = Math.Abs(after / before - 1);
        return $"{direction} by {Words.Percent(share)}";
    }

    private IEnumerable<string> Apply(AlertRule rule) =>
        rule.When switch
        {
            Mishap.GateFailed => FailedGates(),
            Mishap.RunFailed => FailedRun(),
            _ => WatchEstimate(rule),
        };

    private IEnumerable<string> FailedGates()
    {
        foreach (var stage in run.Stages)
        {
            foreach (var finding in stage.Findings.Where(finding => finding.Severity == Severity.Failure))
                yield return $"{stage.Id} failed a gate: {finding.Message}";
        }
    }

    private IEnumerable<string> FailedRun()
    {
        if (run.Status == RunStatus.Failed)
            yield return $"The run {RunWords.Ending(run)}";
    }

    private IEnumerable<string> WatchEstimate(AlertRule rule)
    {
        var instances = run.Stages.Where(stage => stage.Name == rule.Stage).ToList();
        var moves = instances
            .Where(stage => stage.IsFinished)
            .SelectMany(MovesSinceBaseline)
            .Where(move => rule.Watches(move.Parameter))
            .ToList();
        var alerts = moves.SelectMany(move => JudgeMove(rule, move));
        return alerts.Concat(ReasonsUnchecked(rule, instances, hasEstimates: moves.Count > 0));
    }

    private IEnumerable<Move> MovesSinceBaseline(StageRecord stage)
    {
        // A stage with no past is compared with one that has no tables, so each of its estimates has appeared.
        var baseline = earlier.Baseline(stage) ?? stage with { Artifacts = [] };
        return Move.Between(baseline, store, stage, store);
    }

    /// <summary>A rule that cannot be checked is an alert itself, because silence would pass for good news.</summary>
    private IEnumerable<string> ReasonsUnchecked(AlertRule rule, List<StageRecord> instances, bool hasEstimates)
    {
        var unfinished = instances.Where(IsNewlyUnfinished).Select(stage => stage.Id).ToList();
        if (unfinished.Count > 0)
            yield return $"{rule.Parameter} could not be checked, because {Words.List(unfinished)} did not finish.";

        var gone = InstancesGone(rule.Stage);
        if (gone.Count > 0)
            yield return $"{rule.Parameter} could not be checked, because the run no longer has {Words.List(gone)}.";

        if (!hasEstimates && instances.Exists(stage => stage.IsFinished))
        {
            var parameter = Words.Quote(rule.Parameter!);
            yield return $"No estimate of {rule.Stage} is named {parameter}. Correct that alert rule.";
        }

        if (rule.MovedBy is not null && lastRun is null && earlier.HasPast)
        {
            yield return $"{rule.Parameter} could not be checked for a move, "
                + "because no earlier run of this file passed its gates and still has its tables.";
        }
    }

    /// <summary>An instance that did not finish in the last run either is no news.</summary>
    private bool IsNewlyUnfinished(StageRecord stage)
    {
        var wasUnfinished = lastRun?.Find(stage.Id) is { IsFinished: false };
        return !stage.IsFinished && !wasUnfinished;
    }

    /// <summary>The ids of a stage's instances that the last run had and this one lacks.</summary>
    private List<string> InstancesGone(string? stageName)
    {
        var lastStages = earlier.Last?.Stages ?? [];
        return lastStages
            .Where(stage => stage.Name == stageName && thisRun.Find(stage.Id) is null)
            .Select(stage => stage.Id)
            .ToList();
    }
}
