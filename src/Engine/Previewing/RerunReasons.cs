using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;
using Pipeline.Engine.Settings;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Previewing;

/// <summary>Whether the next run would compute a stage.</summary>
internal enum Outlook
{
    Cached,
    Run,

    /// <summary>Nothing of its own changed. It runs only if a stage before it gives other tables.</summary>
    Maybe,
}

/// <summary>What <c>status</c> says of one stage.</summary>
internal sealed record StageForecast(string Id, Outlook Outlook, IReadOnlyList<string> Reasons);

/// <summary>
/// Says why a stage would run, by comparing it with the last time that it finished in a pipeline of the same name.
/// </summary>
internal static class RerunReasons
{
    public static IReadOnlyList<StageForecast> Of(Plan plan, IReadOnlyList<StagePreview> previews, Store store)
    {
        var lastFinished = LastFinished.Of(plan, store);
        var withResults = previews.Where(preview => preview.Finished is not null);
        var known = withResults.Select(preview => preview.Stage).ToHashSet();
        var forecasts = new List<StageForecast>();
        foreach (var preview in previews)
            forecasts.Add(Forecast(preview, lastFinished.GetValueOrDefault(preview.Stage.Id), known));
        return forecasts;
    }

    /// <summary>What is different about a stage since it last finished.</summary>
    /// <param name="now">Its cache key, or null if its inputs are not yet known.</param>
    public static List<string> Of(PlannedStage stage, KeyRecord? now, StageRecord? before)
    {
        if (before is null || !before.IsFinished || before.Key is null)
            return ["it has not finished before"];
        if (before.Uses != stage.Kind.Info.Name)
            return [$"it used {before.Uses} before"];

        return
        [
            .. CodeChanges(stage, before.Key),
            .. InterpreterChanges(stage, before),
            .. SettingChanges(stage, before),
            .. FileChanges(stage, before.Key),
            .. SeedChanges(stage, before),
            .. InputChanges(now, before.Key),
        ];
    }

    /// <param name="known">The stages whose results are known without a run.</param>
    private static StageForecast Forecast(StagePreview preview, StageRecord? before, HashSet<PlannedStage> known)
    {
        var stage = preview.Stage;
        if (preview.IsCached)
            return new StageForecast(stage.Id, Outlook.Cached, ProvisosOfCache(stage));
        if (stage.AwaitsSource)
            return new StageForecast(
                stage.Id,
                Outlook.Run,
                ["the store has no copy of its data, so a run fetches them"]
            );

        var changes = Of(stage, preview.Key, before);
        if (changes.Count > 0)
            return new StageForecast(stage.Id, Outlook.Run, changes);

        if (preview.Key is null)
        {
            var unknownSources = stage.Sources.Where(source => !known.Contains(source));
            var conditions = unknownSources.Select(source => $"it runs if '{source.Id}' gives other tables");
            return new StageForecast(stage.Id, Outlook.Maybe, [.. conditions]);
        }

        var hasSameKey = preview.Key.Hash == before?.Key?.Hash;
        var reason = hasSameKey
            ? "its cached result is missing or damaged"
            : "the order of its settings, or the cache's format, changed";
        return new StageForecast(stage.Id, Outlook.Run, [reason]);
    }

    private static string[] ProvisosOfCache(PlannedStage stage)
    {
        if (stage.AssumedInterpreter is not null)
            return [$"if its interpreter is still {stage.AssumedInterpreter}"];
        return stage.Remote is null ? [] : ["unless '--refresh' finds new data"];
    }

    private static IEnumerable<string> InterpreterChanges(PlannedStage stage, StageRecord before)
    {
        if (stage.InterpreterVersion != before.Script?.Interpreter)
            yield return $"its interpreter changed from {before.Script?.Interpreter} to {stage.InterpreterVersion}";
    }

    private static IEnumerable<string> CodeChanges(PlannedStage stage, KeyRecord before)
    {
        foreach (var code in StageKeys.CodeOf(stage))
        {
            if (before.Code.GetValueOrDefault(code.Name) != code.Hash)
                yield return $"the code of {code.Name} changed";
        }
    }

    private static IEnumerable<string> SettingChanges(PlannedStage stage, StageRecord before)
    {
        const string unset = "nothing";
        var newValues = SettingsJson.Flatten(stage.ResolvedSettings).ToDictionary();
        var oldValues = SettingsJson.Flatten(before.Settings).ToDictionary();
        foreach (var setting in newValues.Keys.Union(oldValues.Keys))
        {
            // A file is compared by its content, and not by its path.
            if (stage.Files.ContainsKey(setting))
                continue;

            var oldValue = oldValues.GetValueOrDefault(setting);
            var newValue = newValues.GetValueOrDefault(setting);
            if (oldValue != newValue)
                yield return $"setting '{setting}' changed from {oldValue ?? unset} to {newValue ?? unset}";
        }
    }

    private static IEnumerable<string> FileChanges(PlannedStage stage, KeyRecord before)
    {
        foreach (var (setting, file) in stage.Files)
        {
            if (before.Files.GetValueOrDefault(setting) != file.Sha256)
                yield return $"the content of {file.Shown} changed";
        }
    }

    private static IEnumerable<string> SeedChanges(PlannedStage stage, StageRecord before)
    {
        if (stage.SeedText != before.Seed)
            yield return "the seed changed";
    }

    private static IEnumerable<string> InputChanges(KeyRecord? now, KeyRecord before)
    {
        if (now is null)
            yield break;

        foreach (var port in now.Inputs.Keys.Union(before.Inputs.Keys))
        {
            if (now.Inputs.GetValueOrDefault(port) != before.Inputs.GetValueOrDefault(port))
                yield return $"its input '{port}' changed";
        }
    }
}
