using System.Text.Json.Nodes;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Settings;

namespace Pipeline.Engine.Comparing;

/// <summary>Finds the settings that differ between two runs. Instances that change alike make one edit.</summary>
internal static class SettingEdits
{
    public static IEnumerable<Edit> Of(RunPair runs) =>
        runs.SharedStages()
            .SelectMany(stage => Differences(stage, runs.AfterLineage))
            .GroupBy(difference => difference.Summary)
            .Select(alike => EditOf(alike.ToList()));

    private static IEnumerable<Difference> Differences(StagePair stage, Lineage afterLineage)
    {
        var files = afterLineage.Inputs(stage.After).ToList();
        foreach (var path in DifferingPaths(stage.Before.Settings, stage.After.Settings, []))
        {
            // A file's path is no change, since its content is what counts.
            var setting = string.Join('.', path);
            if (path.Length == 0 || files.Exists(file => file.Setting == setting))
                continue;

            var before = ValueAt(stage.Before.Settings, path);
            var after = ValueAt(stage.After.Settings, path);
            yield return new Difference(
                stage.After.Id,
                path,
                after,
                Summary: $"{stage.After.Name}.{setting} from {SettingsJson.Show(before)} to {SettingsJson.Show(after)}",
                IsDeclaredSource: path is ["source"] && files.Count > 0
            );
        }
    }

    /// <summary>The keys that lead to each value that differs, from those that lead to these two.</summary>
    private static IEnumerable<string[]> DifferingPaths(JsonNode? before, JsonNode? after, string[] path)
    {
        if (JsonNode.DeepEquals(before, after))
            return [];
        if (before is not JsonObject beforeMap || after is not JsonObject afterMap)
            return [path];

        // Where one form gives way to another, as a uniform prior to a normal, the change is to the whole.
        var changesForm = SetsKeyThatOtherLacks(beforeMap, afterMap) && SetsKeyThatOtherLacks(afterMap, beforeMap);
        if (changesForm && path.Length > 0)
            return [path];

        var keys = afterMap.Select(pair => pair.Key).Union(beforeMap.Select(pair => pair.Key));
        return keys.SelectMany(key => DifferingPaths(beforeMap[key], afterMap[key], [.. path, key]));
    }

    private static bool SetsKeyThatOtherLacks(JsonObject map, JsonObject other) =>
        map.Any(pair => pair.Value is not null && other[pair.Key] is null);

    private static JsonNode? ValueAt(JsonNode? settings, string[] path)
    {
        var node = settings;
        foreach (var key in path)
            node = (node as JsonObject)?[key];
        return node;
    }

    private static Edit EditOf(List<Difference> alike)
    {
        var first = alike[0];
        var change = new Change(ChangeKind.Setting, first.Summary, []);
        if (first.IsDeclaredSource)
            return new Edit(change, Apply: null);

        var stageIds = alike.Select(difference => difference.StageId).ToHashSet();
        return new Edit(change, setUp => Apply(setUp, stageIds, first));
    }

    private static Manifest Apply(Manifest setUp, HashSet<string> stageIds, Difference difference)
    {
        var stages = setUp.Stages.Select(stage => stageIds.Contains(stage.Id) ? Apply(stage, difference) : stage);
        return setUp with { Stages = [.. stages] };
    }

    private static StageRecord Apply(StageRecord stage, Difference difference)
    {
        var settings = stage.Settings.DeepClone();
        var parentPath = difference.Path[..^1];
        var key = difference.Path[^1];
        if (ValueAt(settings, parentPath) is not JsonObject parent)
            return stage;

        parent.Remove(key);
        if (difference.NewValue is not null)
            parent[key] = difference.NewValue.DeepClone();
        return stage with { Settings = settings };
    }

    /// <summary>One setting of one instance that differs.</summary>
    /// <param name="Path">The keys that lead to the setting, outermost first.</param>
    /// <param name="IsDeclaredSource">Whether the setting only says where the stage's file comes from.</param>
    private sealed record Difference(
        string StageId,
        string[] Path,
        JsonNode? NewValue,
        string Summary,
        bool IsDeclaredSource
    );
}
