using Pipeline.Engine.Manifests;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Comparing;

/// <summary>Finds the stages that were added, removed or connected differently. Together they are one edit.</summary>
internal static class GraphEdits
{
    public static IEnumerable<Edit> Of(RunPair runs)
    {
        var details = Differences(runs).ToList();
        if (details.Count == 0)
            return [];

        var change = new Change(ChangeKind.Stages, $"the stages ({Words.Count(details.Count, "change")})", details);
        return [new Edit(change, setUp => WithLaterGraph(setUp, runs))];
    }

    private static IEnumerable<string> Differences(RunPair runs)
    {
        foreach (var stage in runs.After.Stages.Where(stage => runs.BeforeLineage.Find(stage.Id) is null))
            yield return $"{stage.Id} added";

        foreach (var stage in runs.Before.Stages.Where(stage => runs.AfterLineage.Find(stage.Id) is null))
            yield return $"{stage.Id} removed";

        foreach (var stage in runs.After.Stages)
        {
            var old = runs.BeforeLineage.Find(stage.Id);
            if (old is not null && old.Uses != stage.Uses)
                yield return $"{stage.Id} now uses {stage.Uses}";
        }

        foreach (var stage in runs.SharedStages())
        {
            if (Connections(stage.Before) != Connections(stage.After))
                yield return $"{stage.After.Id} has other inputs";
        }
    }

    /// <summary>What each of a stage's ports needs, as one text to compare.</summary>
    private static string Connections(StageRecord stage)
    {
        var connections = stage.Needs.SelectMany(port => port.Value.Select(need => $"{port.Key}:{need}"));
        return string.Join(' ', connections);
    }

    /// <summary>
    /// The later run's graph. The stages that were there already keep their settings, seeds and files, because other
    /// edits change those.
    /// </summary>
    private static Manifest WithLaterGraph(Manifest setUp, RunPair runs)
    {
        var current = new Lineage(setUp);
        var stages = new List<StageRecord>();
        var inputs = new List<InputRecord>();
        foreach (var stage in runs.After.Stages)
        {
            var kept = current.Find(stage.Id);
            if (kept is not null && kept.Uses == stage.Uses)
            {
                stages.Add(stage with { Settings = kept.Settings, Seed = kept.Seed });
                inputs.AddRange(current.Inputs(kept));
            }
            else
            {
                stages.Add(stage);
                inputs.AddRange(runs.AfterLineage.Inputs(stage));
            }
        }

        return setUp with
        {
            Stages = stages,
            Inputs = inputs,
        };
    }
}
