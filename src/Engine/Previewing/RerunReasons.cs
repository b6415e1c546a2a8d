using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Settings;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Previewing;

internal enum Outlook
{
    Cached,
    Run,

    /// <summary>Nothing of its own changed. It runs only if a stage before it gives other tables.</summary>
    Maybe,
}

internal sealed record StageForecast(string Id, Outlook Outlook, IReadOnlyList<string> Reasons);

/// <summary>Says why a stage would run, by comparing it with the last time it finished in a pipeline of the same name.</summary>
internal static class RerunReasons
{
    private const int MostRunsSearched = 200;

    public static IReadOnlyList<StageForecast> Of(Plan plan, IReadOnlyList<StagePreview> previews, Store store)
    {
        var before = LastFinished(plan, store);
        var known = previews
            .Where(preview => preview.Finished is not null)
            .Select(preview => preview.Stage)
            .ToHashSet();
        return [.. previews.Select(preview => Forecast(preview, before.GetValueOrDefault(preview.Stage.Id), known))];
    }

    /// <summary>What is different about a stage since it last finished.</summary>
    /// <param name="now">Null if its inputs are not yet known.</param>
    public static List<string> Of(PlannedStage stage, KeyRecord? now, StageRecord? before) =>
        before is not { IsFinished: true, Key: { } key } ? ["it has not finished before"]
        : before.Uses != stage.Kind.Info.Name ? [$"it used {before.Uses} before"]
        :
        [
            .. CodeChanged(stage, key),
            .. SettingChanged(stage, before),
            .. FileChanged(stage, key),
            .. SeedChanged(stage, before),
            .. InputChanged(now, key),
        ];

    private static Dictionary<string, StageRecord> LastFinished(Plan plan, Store store)
    {
        var history = new RunHistory(store);
        var found = new Dictionary<string, StageRecord>();
        foreach (
            var manifest in history
                .Ids.Take(MostRunsSearched)
                .Select(history.TryRead)
                .Where(manifest => manifest?.Pipeline.Name == plan.Name)
        )
        {
            foreach (var stage in manifest!.Stages.Where(stage => stage.IsFinished))
                found.TryAdd(stage.Id, stage);
            if (plan.Stages.All(stage => found.ContainsKey(stage.Id)))
                break;
        }

        return found;
    }

    private static StageForecast Forecast(StagePreview preview, StageRecord? before, HashSet<PlannedStage> known)
    {
        var stage = preview.Stage;
        if (preview.IsCached)
            return new(stage.Id, Outlook.Cached, []);
        if (Of(stage, preview.Key, before) is { Count: > 0 } reasons)
            return new(stage.Id, Outlook.Run, reasons);
        return preview.Key is null
            ? new(
                stage.Id,
                Outlook.Maybe,
                [
                    .. stage
                        .Sources.Where(source => !known.Contains(source))
                        .Select(source => $"it runs if '{source.Id}' gives other tables"),
                ]
            )
            : new(
                stage.Id,
                Outlook.Run,
                [
                    preview.Key.Hash == before?.Key?.Hash
                        ? "its cached result is missing or damaged"
                        : "the order of its settings, or the cache's format, changed",
                ]
            );
    }

    private static IEnumerable<string> CodeChanged(PlannedStage stage, KeyRecord before) =>
        Running
            .StageKeys.CodeOf(stage)
            .Where(code => before.Code.GetValueOrDefault(code.Name) != code.Hash)
            .Select(code => $"the code of {code.Name} changed");

    private static IEnumerable<string> SettingChanged(PlannedStage stage, StageRecord before)
    {
        var now = SettingsJson.Flatten(stage.ResolvedSettings).ToDictionary();
        var then = SettingsJson.Flatten(before.Settings).ToDictionary();
        return from setting in now.Keys.Union(then.Keys)
            where !stage.Files.ContainsKey(setting) && now.GetValueOrDefault(setting) != then.GetValueOrDefault(setting)
            select $"setting '{setting}' changed from {then.GetValueOrDefault(setting, "nothing")} to {now.GetValueOrDefault(setting, "nothing")}";
    }

    private static IEnumerable<string> FileChanged(PlannedStage stage, KeyRecord before) =>
        stage
            .Files.Where(file => before.Files.GetValueOrDefault(file.Key) != file.Value.Sha256)
            .Select(file => $"the content of {file.Value.Shown} changed");

    private static IEnumerable<string> SeedChanged(PlannedStage stage, StageRecord before) =>
        ManifestBuilder.SeedText(stage) == before.Seed ? [] : ["the seed changed"];

    private static IEnumerable<string> InputChanged(KeyRecord? now, KeyRecord before) =>
        now is null
            ? []
            : now
                .Inputs.Keys.Union(before.Inputs.Keys)
                .Where(port => now.Inputs.GetValueOrDefault(port) != before.Inputs.GetValueOrDefault(port))
                .Select(port => $"its input '{port}' changed");
}
