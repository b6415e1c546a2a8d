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
    private readonly Lineage now = new(run);
    private readonly Lineage? then = earlier.Last is { } last ? new Lineage(last) : null;

    public List<string> Raise(IReadOnlyList<AlertRule> rules) =>
        [
            .. rules
                .SelectMany(rule =>
                    rule.When switch
                    {
                        Mishap.GateFailed => run.Stages.SelectMany(stage =>
                            stage
                                .Findings.Where(finding => finding.Severity == Severity.Failure)
                                .Select(finding => $"{stage.Id} failed a gate: {finding.Message}")
                        ),
                        Mishap.RunFailed => run.Status == RunStatus.Failed ? [$"The run {RunWords.Ending(run)}"] : [],
                        _ => Watch(rule),
                    }
                )
                .Distinct(),
        ];

    /// <summary>A threshold alerts when it is crossed, and not again while the estimate stays past it.</summary>
    private static IEnumerable<string> Apply(AlertRule rule, Move move)
    {
        var subject = $"{move.Stage}: {move.Parameter}";
        if (move.After is not { } now)
            return move.Before is null ? [] : [$"{subject} no longer has an estimate."];

        var was = move.Before is { } before
            ? $"was {Words.Number(before)}{(move.Movement == Movement.Within ? ", which is within Monte Carlo error" : "")}"
            : "had no estimate before";
        string?[] alerts =
        [
            now > rule.Above && !(move.Before > rule.Above)
                ? $"{subject} is {Words.Number(now)}, above {rule.Above}. It {was}."
                : null,
            now < rule.Below && !(move.Before < rule.Below)
                ? $"{subject} is {Words.Number(now)}, below {rule.Below}. It {was}."
                : null,
            move.Before is { } old && now != old && Math.Abs(now - old) >= rule.MovedBy * Math.Abs(old)
                ? $"{subject} has {(now > old ? "risen" : "fallen")}{(old == 0 ? "" : $" by {Words.Percent(Math.Abs(now / old - 1))}")} to {Words.Number(now)}. It {was}."
                : null,
        ];
        return alerts.OfType<string>();
    }

    /// <summary>A rule that cannot be checked is an alert itself, because its silence would pass for good news.</summary>
    private IEnumerable<string> Watch(AlertRule rule)
    {
        var stages = run.Stages.Where(stage => stage.Name == rule.Stage).ToList();
        var moves = stages
            .Where(stage => stage.IsFinished)
            .SelectMany(stage =>
                Move.Between(earlier.Baseline(stage) ?? stage with { Artifacts = [] }, store, stage, store)
            )
            .Where(move => rule.Watches(move.Parameter))
            .ToList();
        foreach (var alert in moves.SelectMany(move => Apply(rule, move)))
            yield return alert;

        if (
            stages
                .Where(stage => !stage.IsFinished && then?.Find(stage.Id) is not { IsFinished: false })
                .Select(stage => stage.Id)
                .ToList() is
            { Count: > 0 } lost
        )
            yield return $"{rule.Parameter} could not be checked, because {Words.List(lost)} did not finish.";
        if (
            earlier
                .Last?.Stages.Where(stage => stage.Name == rule.Stage && now.Find(stage.Id) is null)
                .Select(stage => stage.Id)
                .ToList() is
            { Count: > 0 } gone
        )
            yield return $"{rule.Parameter} could not be checked, because the run no longer has {Words.List(gone)}.";
        if (moves.Count == 0 && stages.Exists(stage => stage.IsFinished))
            yield return $"No estimate of {rule.Stage} is named {Words.Quote(rule.Parameter!)}. Correct that alert rule.";
        if (rule.MovedBy is not null && then is null && earlier.HasPast)
            yield return $"{rule.Parameter} could not be checked for a move, because no earlier run of this file passed its gates and still has its tables.";
    }
}
