using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting;
using Pipeline.Sdk.Models;

namespace Pipeline.Engine.Reassessing;

/// <summary>As much of a scheduled run as the index page shows. It outlasts the run's own folder.</summary>
/// <param name="Answer">The first few statements of the reported stages.</param>
/// <param name="Estimates">
/// A few main ones, each named with its stage or instance. A series gives only its latest, and those that alerts watch
/// come first.
/// </param>
internal sealed record PastRun(
    string RunId,
    DateTimeOffset Started,
    RunStatus Status,
    int Doubts,
    IReadOnlyList<string> Answer,
    IReadOnlyList<string> Alerts,
    IReadOnlyList<Estimate> Estimates
)
{
    private const int MostStatements = 3;
    private const int MostEstimates = 9;
    private const int MostStagesSearched = 100;

    public static PastRun Of(Manifest run, IReadOnlyList<AlertRule> rules)
    {
        var alerts = run.Reassessment?.Alerts ?? [];
        return new PastRun(
            run.RunId,
            run.Started,
            run.Status,
            FindingList.Of(run).Doubts,
            Answer: [.. Statements(run).Take(MostStatements)],
            Alerts: [.. alerts.Take(Reassessment.MostListed)],
            Estimates: [.. MainEstimates(run, rules).Take(MostEstimates)]
        );
    }

    public Estimate? Find(string parameter) => Estimates.FirstOrDefault(estimate => estimate.Parameter == parameter);

    /// <summary>Stages without labels speak for the whole run, so they come before single instances.</summary>
    private static IEnumerable<string> Statements(Manifest run)
    {
        foreach (var stage in run.Reported.OrderBy(HasLabels))
        {
            foreach (var statement in stage.Conclusion?.Statements ?? [])
                yield return HasLabels(stage) ? $"({LabelsOf(stage)}) {statement}" : statement;
        }
    }

    private static List<Estimate> MainEstimates(Manifest run, IReadOnlyList<AlertRule> rules)
    {
        var stages = MainStages(run, rules);
        var isOneStage = stages.TrueForAll(stage => stage.Name == stages[0].Name);
        var watched = new List<Estimate>();
        var others = new List<Estimate>();
        foreach (var stage in stages)
        {
            // Among the instances of one stage, the labels alone say whose an estimate is.
            var owner = isOneStage && HasLabels(stage) ? LabelsOf(stage) : stage.Id;
            foreach (var estimate in LatestOfEachSeries(stage.Conclusion!.Estimates))
            {
                var named = estimate with { Parameter = $"{owner}: {estimate.Parameter}" };
                if (rules.Any(rule => rule.Stage == stage.Name && rule.Watches(estimate.Parameter)))
                    watched.Add(named);
                else
                    others.Add(named);
            }
        }

        return [.. watched, .. others];
    }

    /// <summary>The stages with estimates that are reported, or that an alert watches.</summary>
    private static List<StageRecord> MainStages(Manifest run, IReadOnlyList<AlertRule> rules)
    {
        var reported = run.Reported;
        return run
            .Stages.Where(stage => stage.Conclusion?.Estimates.Count > 0)
            .Where(stage => reported.Contains(stage) || rules.Any(rule => rule.Stage == stage.Name))
            .Take(MostStagesSearched)
            .ToList();
    }

    /// <summary>The names in a series differ only within brackets, as in <c>escapement[2024]</c>.</summary>
    private static IEnumerable<Estimate> LatestOfEachSeries(IReadOnlyList<Estimate> estimates) =>
        estimates.GroupBy(estimate => estimate.Parameter.Split('[')[0]).Select(series => series.Last());

    private static bool HasLabels(StageRecord stage) => stage.Labels.Count > 0;

    private static string LabelsOf(StageRecord stage) => string.Join(", ", stage.Labels.Values);
}
