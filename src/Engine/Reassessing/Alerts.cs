using Pipeline.Engine.Manifests;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reassessing;

/// <summary>Applies a pipeline's alert rules to a run and its predecessors.</summary>
internal sealed class Alerts(RunResults current, Predecessors earlier)
{
    private readonly AlertList alerts = new();

    /// <summary>News of the estimates comes first, then what failed, and then what could not be checked.</summary>
    public AlertList Apply(IReadOnlyList<AlertRule> rules)
    {
        WatchSeries([.. rules.Where(rule => rule.Series is not null)]);
        foreach (var rule in rules.Where(rule => rule.Parameter is not null))
            WatchParameter(rule);

        new FailureAlerts(current, alerts).Apply(rules);

        // A rule that cannot be checked is an alert itself, because silence would pass for good news.
        foreach (var rule in rules.Where(rule => rule.Stage is not null))
        {
            ReportUnfinished(rule);
            ReportGone(rule);
            ReportNothingWatched(rule);
            ReportNoBaseline(rule);
        }

        return alerts;
    }

    private static string Unchecked(AlertRule rule, string why) =>
        $"{rule.Subject()} could not be checked, because {why}.";

    private static string Ids(IEnumerable<StageRecord> instances) => Words.List(instances.Select(stage => stage.Id));

    /// <summary>A failed estimate is never tested, since an alert would state it.</summary>
    private IEnumerable<WatchedResult> UsableResults(AlertRule rule) =>
        current.SelectedBy(rule).Where(result => !result.IsFailed);

    private void WatchSeries(List<AlertRule> rules)
    {
        foreach (var result in rules.SelectMany(UsableResults).Distinct())
        {
            var baseline = earlier.Baseline(result);
            var ownRules = rules.FindAll(rule => rule.Stage == result.Stage.Name && rule.Selects(result.Origin));
            new SeriesAlerts(result, baseline, earlier.LimitsReportedWith(baseline), current.Lineage, alerts).Apply(
                ownRules
            );
        }
    }

    private void WatchParameter(AlertRule rule)
    {
        foreach (var result in UsableResults(rule))
            new ParameterAlerts(result, earlier.Baseline(result), current.Lineage, alerts).Apply(rule);
    }

    /// <summary>An instance that did not finish in the last run either is no news.</summary>
    private void ReportUnfinished(AlertRule rule)
    {
        var unfinished = current.MakersFor(rule).FindAll(stage => !stage.IsFinished);
        var known = unfinished.FindAll(stage => earlier.Last?.Lineage.Find(stage.Id) is { IsFinished: false });
        if (known.Count > 0)
            alerts.KeepInView(Unchecked(rule, $"{Ids(known)} did not finish"));
        if (known.Count < unfinished.Count)
            alerts.Raise(Unchecked(rule, $"{Ids(unfinished.Except(known))} did not finish"));
    }

    private void ReportGone(AlertRule rule)
    {
        var lastMakers = earlier.Last?.MakersFor(rule) ?? [];
        var gone = lastMakers.FindAll(stage => current.Lineage.Find(stage.Id) is null);
        if (gone.Count > 0)
            alerts.Raise(Unchecked(rule, $"the run no longer has {Ids(gone)}"));
    }

    private void ReportNothingWatched(AlertRule rule)
    {
        var hasFinished = current.InstancesOf(rule).Any(stage => stage.IsFinished);
        if (rule.Where is not null && hasFinished && current.MakersFor(rule).Count == 0)
        {
            var labels = Words.List(rule.Where.Select(label => $"{label.Key} {Words.Quote(label.Value)}"));
            alerts.Raise($"No instance of {rule.Stage} has {labels}. Correct 'where' in that alert rule.");
            return;
        }

        var results = current.SelectedBy(rule);
        if (results.Count == 0 || results.Exists(result => IsOrWasWatched(result, rule)))
            return;

        var kind = rule.Series is null ? "estimate" : "yearly series";
        alerts.Raise($"No {kind} of {rule.Stage} is named {Words.Quote(rule.Subject())}. Correct that alert rule.");
    }

    private bool IsOrWasWatched(WatchedResult result, AlertRule rule) =>
        result.IsWatchedBy(rule) || earlier.Baseline(result)?.IsWatchedBy(rule) == true;

    /// <summary>An instance's very first result has nothing to move from, and that is no fault.</summary>
    private void ReportNoBaseline(AlertRule rule)
    {
        if (rule.MovedBy is null)
            return;

        var withoutBaseline = UsableResults(rule).Where(result => earlier.Baseline(result) is null);
        var withPast = withoutBaseline.Select(result => result.Origin).Where(earlier.HaveRun).ToList();
        if (withPast.Count == 0)
            return;

        alerts.Raise(
            $"{rule.Subject()} could not be checked for a move, because every earlier result of {Ids(withPast)} "
                + "failed, has lost its tables or came from another file."
        );
    }
}
