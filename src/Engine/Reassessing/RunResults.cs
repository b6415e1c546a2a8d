using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Standings;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;

namespace Pipeline.Engine.Reassessing;

/// <summary>One run's estimates, as alert rules see them. Each stage's are read when first needed.</summary>
internal sealed class RunResults(Manifest run, Store store, IReadOnlyList<AlertRule> rules)
{
    private readonly Dictionary<string, List<WatchedResult>> resultsByStage = [];

    public Manifest Run => run;

    public Lineage Lineage { get; } = new(run);

    /// <summary>The results of the finished instances that a rule selects.</summary>
    public List<WatchedResult> SelectedBy(AlertRule rule) =>
        [.. InstancesOf(rule).SelectMany(Of).Where(result => rule.Selects(result.Origin))];

    /// <summary>The instances whose work a rule watches, finished or not.</summary>
    public List<StageRecord> MakersFor(AlertRule rule) =>
        [.. InstancesOf(rule).SelectMany(Lineage.Makers).Where(rule.Selects)];

    public IEnumerable<StageRecord> InstancesOf(AlertRule rule) => run.Stages.Where(stage => stage.Name == rule.Stage);

    /// <summary>This run's counterpart of another run's result. Null if it has none, or that one failed.</summary>
    public WatchedResult? UsableCounterpart(WatchedResult other)
    {
        var stage = Lineage.Find(other.Stage.Id);
        var origin = Lineage.Find(other.Origin.Id);
        if (stage is null || origin is null || origin.Standing == Standing.Failed)
            return null;

        return Of(stage).Find(result => result.Origin.Id == origin.Id);
    }

    private List<WatchedResult> Of(StageRecord stage)
    {
        if (!resultsByStage.ContainsKey(stage.Id))
            resultsByStage[stage.Id] = Read(stage);
        return resultsByStage[stage.Id];
    }

    private List<WatchedResult> Read(StageRecord stage)
    {
        if (!stage.IsFinished)
            return [];

        var artifact = StoredEstimates.ArtifactOf(stage);
        if (artifact is null)
            return [new WatchedResult(run, stage, Origin: stage, Estimates: [])];

        var main = MainEstimatesIfEnough(stage, artifact);
        if (main is not null)
            return [new WatchedResult(run, stage, Origin: stage, main)];

        // An earlier run may have lost its table.
        if (store.ReadObject(artifact.Sha256) is null)
            return [];

        var estimates = StoredEstimates.Of(stage, store);
        return stage.IsTally
            ? ByOrigin(stage, artifact, estimates)
            : [new WatchedResult(run, stage, Origin: stage, estimates)];
    }

    /// <summary>
    /// The estimates that the manifest holds, or null unless they are sure to be all that the rules watch. A cached
    /// run then need not open Parquet, which is slow to start.
    /// </summary>
    private OrderedDictionary<string, Estimate>? MainEstimatesIfEnough(StageRecord stage, ArtifactRecord table)
    {
        var main = new OrderedDictionary<string, Estimate>();
        foreach (var estimate in stage.Conclusion?.Estimates ?? [])
            main.TryAdd(estimate.Parameter, estimate);

        var ownRules = rules.Where(rule => rule.Stage == stage.Name);
        var areNamedOutright = ownRules.All(rule => rule.Parameter is not null && main.ContainsKey(rule.Parameter));
        var isEnough = areNamedOutright || main.Count == table.Rows;
        return isEnough && !stage.IsTally ? main : null;
    }

    private List<WatchedResult> ByOrigin(
        StageRecord tally,
        ArtifactRecord table,
        OrderedDictionary<string, Estimate> estimates
    )
    {
        var origins = GatheredRows.Origins(store.ReadTable(table.Sha256), tally, Lineage);
        var results = new List<WatchedResult>();
        foreach (var rows in Enumerable.Range(0, estimates.Count).GroupBy(row => origins[row].Id))
        {
            var own = new OrderedDictionary<string, Estimate>(rows.Select(estimates.GetAt));
            results.Add(new WatchedResult(run, tally, origins[rows.First()], own));
        }

        return results;
    }
}
