using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Standings;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reassessing;

/// <summary>
/// Raises the alerts about what failed in a run. None states an estimate, each cause is given in full once, and
/// instances that failed alike share an alert.
/// </summary>
internal sealed class FailureAlerts(RunResults current, AlertList alerts)
{
    /// <summary>When more instances than this fail alike, the first stands for them all.</summary>
    private const int MostListedSingly = 2;

    /// <summary>The ids of the stages whose failure an alert has given.</summary>
    private readonly HashSet<string> explained = [];

    public void Apply(IReadOnlyList<AlertRule> rules)
    {
        var mishaps = rules.Select(rule => rule.When).ToList();
        if (mishaps.Contains(Mishap.GateFailed))
            RaiseFailedGates();
        if (mishaps.Contains(Mishap.AnswerFailed))
            RaiseFailedAnswers();
        if (mishaps.Contains(Mishap.RunFailed) && current.Run.Status == RunStatus.Failed)
            alerts.Raise($"The run {RunWords.Ending(current.Run)}");
        RaiseUncheckedResults(rules);
    }

    /// <summary>The first reason is one that fails the stage.</summary>
    private static StandingReason CauseOf(StageRecord failed) =>
        failed.StandingReasons.Count > 0
            ? failed.StandingReasons[0]
            : new StandingReason(failed.Id, StandingReason.NoResult, Standing.Failed);

    private static string DescribeGate(StageRecord gate)
    {
        var failures = gate.Findings.Where(finding => finding.Severity == Severity.Failure);
        return $"{gate.Id} failed a gate: {string.Join(" Also, ", failures.Select(finding => finding.Message))}";
    }

    /// <summary>Instances fail alike if one stage is the cause in each, and by a gate in all or in none.</summary>
    private string KindOfFailure(StageRecord failed)
    {
        var cause = CauseOf(failed);
        return $"{failed.Name} {StageRecord.NameIn(cause.Stage)} {IsGate(cause)}";
    }

    private bool IsGate(StandingReason cause) => current.Lineage.Find(cause.Stage) is { FailedGate: true };

    private void RaiseFailedGates()
    {
        var gates = current.Run.Stages.Where(stage => stage.FailedGate).ToList();
        foreach (var alike in gates.GroupBy(gate => gate.Name))
            RaiseFolded([.. alike], DescribeGate);
        explained.UnionWith(gates.Select(gate => gate.Id));
    }

    /// <summary>The reported stages, with each tally giving way to the instances that it gathers.</summary>
    private IEnumerable<StageRecord> Answers() =>
        current.Run.Reported.SelectMany(current.Lineage.Makers).DistinctBy(stage => stage.Id);

    private void RaiseFailedAnswers()
    {
        var failed = Answers().Where(stage => stage.Standing == Standing.Failed);
        var unexplained = failed.Where(stage => !explained.Contains(CauseOf(stage).Stage));

        // One cause may fail several answers, as a fit does its own and the advice that is made from it.
        var byCause = unexplained.ToLookup(stage => CauseOf(stage).Stage);
        var firstOfEach = byCause.Select(answers => answers.First());
        foreach (var alike in firstOfEach.GroupBy(KindOfFailure))
            RaiseFolded([.. alike], Describe);
        explained.UnionWith(byCause.Select(answers => answers.Key));

        string Describe(StageRecord first)
        {
            var cause = CauseOf(first);
            var answers = Words.List(byCause[cause.Stage].Select(stage => stage.Id));
            return $"The answer of {answers} failed and is withheld, because {InFull(cause)}";
        }
    }

    /// <summary>A rule that cannot be checked is an alert itself, because silence would pass for good news.</summary>
    private void RaiseUncheckedResults(IReadOnlyList<AlertRule> rules)
    {
        var watched = rules.SelectMany(current.SelectedBy).Where(result => result.IsFailed).Distinct();
        foreach (var sameRules in watched.GroupBy(SubjectsIn).Where(results => results.Key is not null))
        {
            foreach (var alike in sameRules.Select(result => result.Origin).GroupBy(KindOfFailure))
                RaiseFolded([.. alike], failed => DescribeUnchecked(sameRules.Key!, failed));
        }

        string? SubjectsIn(WatchedResult result)
        {
            var subjects = rules.Where(result.IsWatchedBy).Select(rule => rule.Subject()).Distinct().ToList();
            return subjects.Count > 0 ? Words.List(subjects) : null;
        }
    }

    private string DescribeUnchecked(string subjects, StageRecord failed)
    {
        var cause = CauseOf(failed);
        var isFirstMention = explained.Add(cause.Stage);
        var why = isFirstMention ? InFull(cause) : InBrief(cause);
        return $"{subjects} could not be checked in {failed.Id}, whose result failed because {why}";
    }

    private string InFull(StandingReason cause)
    {
        // A stage that has no result has an error, unless it was only skipped.
        var errors = current.Lineage.Find(cause.Stage)?.Errors ?? [];
        if (errors.Count > 0)
            return $"'{cause.Stage}' has no result: {errors[0]}";
        return StandingWords.Describe(cause, current.Lineage.Find);
    }

    private string InBrief(StandingReason cause) =>
        IsGate(cause) ? $"'{cause.Stage}' failed a gate." : $"'{cause.Stage}' found '{cause.Code}'.";

    private void RaiseFolded(List<StageRecord> alike, Func<StageRecord, string> describe)
    {
        if (alike.Count <= MostListedSingly)
        {
            foreach (var instance in alike)
                alerts.Raise(describe(instance));
            return;
        }

        var others = alike[1..].ConvertAll(instance => $"({string.Join(", ", instance.Labels.Values)})");
        var likewise = $"Likewise in {Words.Count(others.Count, "more instance")}: {Words.List(others)}.";
        alerts.Raise($"{describe(alike[0])} {likewise}");
    }
}
