using System.Globalization;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Settings;
using Pipeline.Engine.Storage;
using Pipeline.Engine.Yaml;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Settings;

namespace Pipeline.Engine.Planning;

/// <summary>Makes a plan again from a manifest and the store's copies of its inputs. It reads no file of the user's, and takes no default anew.</summary>
internal sealed class Replanner
{
    private readonly Manifest manifest;
    private readonly Store store;
    private readonly StageCatalog catalog;
    private readonly Lineage lineage;
    private readonly Position at;
    private readonly OrderedDictionary<string, PlannedStage> planned = [];
    private readonly Dictionary<string, byte[]> contents = [];

    private Replanner(Manifest manifest, Store store, StageCatalog catalog)
    {
        (this.manifest, this.store, this.catalog, lineage) = (manifest, store, catalog, new Lineage(manifest));
        at = new Position(new YamlSource($"run {manifest.RunId}", "", IsArgument: true), 1, 1);
    }

    /// <exception cref="PipelineException">A plugin or a stored input is missing, or this release refuses a setting.</exception>
    public static Plan Plan(Manifest manifest, Store store, StageCatalog catalog) =>
        new Replanner(manifest, store, catalog).Make();

    private Plan Make()
    {
        foreach (var stage in manifest.Stages)
            planned[stage.Id] = Bind(stage);
        var pipeline = manifest.Pipeline;
        return new Plan(
            pipeline.Name,
            new PipelineHeader { Description = pipeline.Description, Report = pipeline.Report },
            pipeline.Seed,
            new PlanRequest(pipeline.File, pipeline.Overrides, pipeline.Seed, pipeline.Until),
            Stored(pipeline.File, pipeline.Sha256),
            [.. planned.Values]
        );
    }

    private PlannedStage Bind(StageRecord record)
    {
        var kind = catalog.Find(record.Uses)
            ?? throw Refuse(record, $"uses '{record.Uses}', which no plugin here has. Name its folder with --plugins.");
        var files = lineage
            .Inputs(record)
            .DistinctBy(input => input.Setting)
            .ToDictionary(input => input.Setting, input => Stored(input.Path, input.Sha256));
        var written = SettingsJson.ToYaml(record.Settings, at);
        var problems = new ProblemList();
        var settings = new SettingsBinder($"stage '{record.Id}'", problems.Add, (setting, _) =>
            files.TryGetValue(setting, out var file) ? new InputFile(file.Content) : null
        ).Bind(kind.Stage.SettingsType, written);
        problems.ThrowIfAny();

        return new PlannedStage
        {
            Id = record.Id,
            Name = record.Name,
            Labels = new Labels([.. record.Labels], record.ForEach),
            Kind = kind,
            Settings = settings
                ?? throw Refuse(
                    record,
                    "names a file that the manifest does not list. Check the run with 'pipeline verify'."
                ),
            ResolvedSettings = record.Settings.DeepClone(),
            Files = files,
            Connections =
            [
                .. record.Needs.SelectMany(port => port.Value.Select(need => Connect(record, kind, port.Key, need))),
            ],
            Seed =
                !kind.Info.IsRandom ? null
                : ulong.TryParse(record.Seed, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var seed)
                    ? new Seed(seed)
                : new Seed((ulong)manifest.Pipeline.Seed).For(record.Id),
            At = at,
            Written = written,
        };
    }

    private Connection Connect(StageRecord record, StageKind kind, string name, string need)
    {
        var (id, table) = Lineage.Split(need);
        var port = kind.Info.Inputs.FirstOrDefault(port => port.Name == name)
            ?? throw Refuse(
                record,
                $"has a port '{name}', which this {record.Uses} lacks. Use the release that the manifest names."
            );
        return new Connection(
            port,
            planned.GetValueOrDefault(id) ?? throw Refuse(record, $"needs '{id}', which is not there."),
            table
        );
    }

    private LoadedFile Stored(string path, string sha256)
    {
        if (!contents.TryGetValue(sha256, out var content))
        {
            contents[sha256] = content = store.ReadObject(sha256)
                ?? throw new PipelineException(
                    store.ObjectPath(sha256),
                    $"the stored copy of {path} is missing or damaged. Restore it from a copy of the store.",
                    ExitCode.CheckFailed
                );
        }

        return new LoadedFile(path, content);
    }

    private PipelineException Refuse(StageRecord record, string message) =>
        new(at.ToString(), $"stage '{record.Id}' {message}");
}
