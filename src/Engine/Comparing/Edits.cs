using System.Text.Json.Nodes;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Settings;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Comparing;

/// <summary>The changes that lead from one run's set-up to another's.</summary>
internal sealed class Edits(Manifest before, Manifest after, Store store)
{
    private readonly Lineage then = new(before);
    private readonly Lineage now = new(after);

    public IReadOnlyList<Edit> All =>
        field ??= [
            .. Code(before, after).Select(change => new Edit(change, null)),
            .. Data(),
            .. Structure(),
            .. Settings(),
            .. Seed(),
        ];

    /// <summary>Stages that both runs have, of the same kind.</summary>
    private IEnumerable<(StageRecord Old, StageRecord New)> Shared =>
        after
            .Stages.Select(stage => (Old: then.Find(stage.Id)!, New: stage))
            .Where(pair => pair.Old?.Uses == pair.New.Uses);

    public static IEnumerable<Change> Code(Manifest before, Manifest after)
    {
        var old = before.Plugins.Prepend(before.Program).ToLookup(code => code.Name);
        return after
            .Plugins.Prepend(after.Program)
            .SelectMany(code =>
                old[code.Name]
                    .Where(other => other.Hash != code.Hash)
                    .Select(other => new Change(
                        ChangeKind.Code,
                        $"the code of {code.Name} differs ({other.Version}, then {code.Version}), in {Words.List(code.Assemblies.Except(other.Assemblies).Concat(other.Assemblies.Except(code.Assemblies)).Select(file => file.Name).Distinct())}",
                        []
                    ))
            );
    }

    /// <summary>Where one form gives way to another, as a uniform prior to a normal, the change is to the whole.</summary>
    private static IEnumerable<string[]> Differences(JsonNode? old, JsonNode? current, string[] path)
    {
        if (JsonNode.DeepEquals(old, current))
            return [];
        if (old is not JsonObject a || current is not JsonObject b)
            return [path];
        var swaps =
            a.Any(pair => pair.Value is not null && b[pair.Key] is null)
            && b.Any(pair => pair.Value is not null && a[pair.Key] is null);
        return swaps && path.Length > 0
            ? [path]
            : b.Select(pair => pair.Key)
                .Union(a.Select(pair => pair.Key))
                .SelectMany(key => Differences(a[key], b[key], [.. path, key]));
    }

    private static JsonNode? At(JsonNode? node, string[] path) =>
        path.Aggregate(node, (parent, key) => (parent as JsonObject)?[key]);

    private static Manifest Set(Manifest manifest, HashSet<string> ids, string[] path, JsonNode? value) =>
        manifest with
        {
            Stages =
            [
                .. manifest.Stages.Select(stage =>
                {
                    if (
                        !ids.Contains(stage.Id)
                        || stage.Settings.DeepClone() is var settings
                            && At(settings, path[..^1]) is not JsonObject parent
                    )
                        return stage;
                    parent.Remove(path[^1]);
                    if (value is not null)
                        parent[path[^1]] = value.DeepClone();
                    return stage with { Settings = settings };
                }),
            ],
        };

    private static string Wiring(StageRecord stage) =>
        string.Join(' ', stage.Needs.SelectMany(port => port.Value.Select(need => $"{port.Key}:{need}")));

    private IEnumerable<Edit> Data() =>
        from pair in Shared
        from input in now.Inputs(pair.New)
        where then.Inputs(pair.Old).Any(other => other.Setting == input.Setting && other.Sha256 != input.Sha256)
        let rows = Rows(pair.Old, pair.New)
        select new Edit(
            new Change(
                ChangeKind.Data,
                $"the data of {pair.New.Id}{(rows is null ? "" : rows.Count == 0 ? " (the file changed, but not the rows that this stage keeps)" : $" ({Words.Count(rows.Count, "change")})")}",
                rows ?? []
            ),
            manifest =>
                manifest with
                {
                    Inputs =
                    [
                        .. manifest.Inputs.Select(other =>
                            other.Stage == input.Stage && other.Setting == input.Setting ? input : other
                        ),
                    ],
                }
        );

    private List<string>? Rows(StageRecord old, StageRecord current) =>
        old.Artifacts is [var first, ..] && current.Artifacts is [var second, ..]
            ? RowChanges.Between(store.ReadTable(first.Sha256), store.ReadTable(second.Sha256))
            : null;

    private IEnumerable<Edit> Structure()
    {
        List<string> details =
        [
            .. after.Stages.Where(stage => then.Find(stage.Id) is null).Select(stage => $"{stage.Id} added"),
            .. before.Stages.Where(stage => now.Find(stage.Id) is null).Select(stage => $"{stage.Id} removed"),
            .. after
                .Stages.Where(stage => then.Find(stage.Id) is { } old && old.Uses != stage.Uses)
                .Select(stage => $"{stage.Id} now uses {stage.Uses}"),
            .. Shared
                .Where(pair => Wiring(pair.Old) != Wiring(pair.New))
                .Select(pair => $"{pair.New.Id} has other inputs"),
        ];
        return details.Count == 0
            ? []
            :
            [
                new Edit(
                    new Change(ChangeKind.Stages, $"the stages ({Words.Count(details.Count, "change")})", details),
                    Rewire
                ),
            ];
    }

    /// <summary>The later run's graph, in which the stages that were there already keep their settings, seeds and files.</summary>
    private Manifest Rewire(Manifest manifest)
    {
        var own = new Lineage(manifest);
        var kept = after
            .Stages.Select(stage => own.Find(stage.Id) is { } old && old.Uses == stage.Uses ? old : null)
            .ToList();
        return manifest with
        {
            Stages =
            [
                .. after.Stages.Zip(kept, (stage, old) =>
                    old is null ? stage : stage with { Settings = old.Settings, Seed = old.Seed }
                ),
            ],
            Inputs =
            [
                .. after
                    .Stages.Zip(kept, (stage, old) => old is null ? now.Inputs(stage) : own.Inputs(old))
                    .SelectMany(inputs => inputs),
            ],
        };
    }

    /// <summary>A file's path is no change, since its content is what counts. Instances that change alike do so together.</summary>
    private IEnumerable<Edit> Settings() =>
        from pair in Shared
        from path in Differences(pair.Old.Settings, pair.New.Settings, [])
        let name = string.Join('.', path)
        where path.Length > 0 && !now.Inputs(pair.New).Any(input => input.Setting == name)
        let value = At(pair.New.Settings, path)
        group (
            pair.New.Id,
            path,
            value
        ) by $"{pair.New.Name}.{name} from {SettingsJson.Show(At(pair.Old.Settings, path))} to {SettingsJson.Show(value)}" into alike
        select new Edit(
            new Change(ChangeKind.Setting, alike.Key, []),
            alike.First().path is ["source"] && now.Inputs(now.Find(alike.First().Id)!).Any()
                ? null
                : manifest => Set(manifest, [.. alike.Select(one => one.Id)], alike.First().path, alike.First().value)
        );

    private IEnumerable<Edit> Seed() =>
        before.Pipeline.Seed == after.Pipeline.Seed
            ? []
            :
            [
                new Edit(
                    new Change(ChangeKind.Seed, $"the seed from {before.Pipeline.Seed} to {after.Pipeline.Seed}", []),
                    manifest =>
                        manifest with
                        {
                            Stages =
                            [
                                .. manifest.Stages.Select(stage =>
                                    stage with
                                    {
                                        Seed = now.Find(stage.Id)?.Seed ?? stage.Seed,
                                    }
                                ),
                            ],
                        }
                ),
            ];
}
