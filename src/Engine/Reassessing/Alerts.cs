using Pipeline.Engine.Comparing;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reassessing;

/// <summary>Applies a pipeline's alert rules to a run and its predecessor.</summary>
internal sealed class Alerts(Manifest run, Manifest? last, Store store)
{
    private readonly Lineage? then = last is null ? null : new Lineage(last);

    public List<string> Raise(IReadOnlyList<AlertRule> rules) => [.. rules.SelectMany(rule => rule.When switch
    {
        Mishap.GateFailed => run.Stages.SelectMany(stage => stage.Findings.Where(finding => finding.Severity == Severity.Failure).Select(finding => $"{stage.Id} failed a gate: {finding.Message}")),
        Mishap.RunFailed => run.Status == RunStatus.Failed ? [$"The run {RunWords.Ending(run)}"] : [],
        _ => Watch(rule),
    }).Distinct()];

    /// <summary>A threshold alerts when it is crossed, and not again while the estimate stays past it.</summary>
    private static IEnumerable<string> Apply(AlertRule rule, Move move)
    {
        var subject = $"{move.Stage}: {move.Parameter}";
        if (move.After is not { } now)
            return move.Before is null ? [] : [$"{subject} no longer has an estimate."];

        var was = move.Before is { } before ? $"was {Words.Number(before)}{(move.Movement == Movement.Within ? ", which is within Monte Carlo error" : "")}" : "had no estimate before";
        string?[] alerts =
        [
            now > rule.Above && !(move.Before > rule.Above) ? $"{subject} is {Words.Number(now)}, above {rule.Above}. It {was}." : null,
            now < rule.Below && !(move.Before < rule.Below) ? $"{subject} is {Words.Number(now)}, below {rule.Below}. It {was}." : null,
            move.Before is { } old && now != old && Math.Abs(now - old) >= rule.MovedBy * Math.Abs(old)
                ? $"{subject} has {(now > old ? "risen" : "fallen")}{(old == 0 ? "" : $" by {Words.Percent(Math.Abs(now / old - 1))}")} to {Words.Number(now)}. It {was}."
                : null,
        ];
        return alerts.OfType<string>();
    }

    /// <summary>A rule that watches nothing is an alert itself, because its silence would pass for good news.</summary>
    private IEnumerable<string> Watch(AlertRule rule)
    {
        var stages = run.Stages.Where(stage => stage.Name == rule.Stage).ToList();
        var moves = stages.Where(stage => stage.IsFinished).SelectMany(stage =>
            Move.Between(then?.Find(stage.Id) is { FailedGate: false } old ? old : stage with { Artifacts = [] }, store, stage, store)).Where(move => rule.Watches(move.Parameter)).ToList();
        var lost = stages.Where(stage => !stage.IsFinished && then?.Find(stage.Id) is not { IsFinished: false }).Select(stage => stage.Id).ToList();
        return
        [
            .. moves.SelectMany(move => Apply(rule, move)),
            .. lost.Count > 0 && run.Status != RunStatus.Interrupted ? [$"{rule.Parameter} could not be checked, because {Words.List(lost)} did not finish."] : Array.Empty<string>(),
            .. moves.Count == 0 && stages.Exists(stage => stage.IsFinished) ? [$"No estimate of {rule.Stage} is named {Words.Quote(rule.Parameter!)}. Correct that alert rule."] : Array.Empty<string>(),
        ];
    }
}
