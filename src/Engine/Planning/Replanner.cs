using System.Globalization;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Settings;
using Pipeline.Engine.Storage;
using Pipeline.Engine.Yaml;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.External;
using Pipeline.Sdk.Settings;

namespace Pipeline.Engine.Planning;

/// <summary>
/// Makes a run's plan again, from its manifest and the store's copies of its inputs. It reads none of the user's
/// files, and each setting keeps its recorded value even if the default has since changed.
/// </summary>
internal sealed class Replanner
{
    private readonly Manifest manifest;
    private readonly Store store;
    private readonly StageCatalog catalog;
    private readonly Lineage lineage;

    /// <summary>There are no lines of YAML to point at, so every message points at the run.</summary>
    private readonly Position at;
    private readonly OrderedDictionary<string, PlannedStage> plannedById = [];
    private readonly Dictionary<string, byte[]> contentsByHash = [];

    private Replanner(Manifest manifest, Store store, StageCatalog catalog)
    {
        this.manifest = manifest;
        this.store = store;
        this.catalog = catalog;
        lineage = new Lineage(manifest);
        at = Position.StartOf(new YamlSource($"run {manifest.RunId}", Folder: "", IsArgument: true));
    }

    /// <exception cref="PipelineException">
    /// A plugin or a stored input is missing, or this release refuses a setting.
    /// </exception>
    public static Plan Plan(Manifest manifest, Store store, StageCatalog catalog) =>
        new Replanner(manifest, store, catalog).MakePlan();

    private Plan MakePlan()
    {
        foreach (var record in manifest.Stages)
            plannedById[record.Id] = PlanStage(record);

        var pipeline = manifest.Pipeline;
        var header = new PipelineHeader { Description = pipeline.Description, Report = pipeline.Report };
        var request = new PlanRequest(pipeline.File, pipeline.Overrides, pipeline.Seed, pipeline.Until);
        var source = CopyOf(pipeline.File, pipeline.Sha256);
        return new Plan(pipeline.Name, header, pipeline.Seed, request, source, [.. plannedById.Values]);
    }

    private PlannedStage PlanStage(StageRecord record)
    {
        var found = catalog.Find(record.Uses)
            ?? throw Refuse(record, $"uses '{record.Uses}', which no plugin here has. Name its folder with --plugins.");
        var files = FilesOf(record);
        var written = SettingsJson.ToYaml(record.Settings, at);
        var kind = OpenStages.Shape(found, record.Needs.Keys, written);
        return new PlannedStage
        {
            Id = record.Id,
            Name = record.Name,
            Labels = LabelsOf(record),
            Kind = kind,
            Settings = BindSettings(record, kind, written, files),
            ResolvedSettings = record.Settings.DeepClone(),
            Files = files,
            Connections = ConnectionsOf(record, kind),
            Seed = kind.Info.IsRandom ? SeedOf(record) : null,
            At = at,
            Written = written,
        };
    }

    private Dictionary<string, LoadedFile> FilesOf(StageRecord record)
    {
        var inputs = lineage.Inputs(record).DistinctBy(input => input.Setting);
        return inputs.ToDictionary(
            input => input.Setting,
            input => CopyOf(input.Path, input.Sha256) with { Fetched = input.Fetched }
        );
    }

    private static Labels LabelsOf(StageRecord record)
    {
        var labels = new List<Label>();
        foreach (var (name, value) in record.Labels)
            labels.Add(new Label(name, value));
        return new Labels(labels, record.ForEach);
    }

    private object BindSettings(
        StageRecord record,
        StageKind kind,
        YamlNode written,
        Dictionary<string, LoadedFile> files
    )
    {
        var problems = new ProblemList();
        var binder = new SettingsBinder($"stage '{record.Id}'", problems.Add, OpenFile);
        var settings = binder.Bind(kind.Stage.SettingsType, written);
        problems.ThrowIfAny();

        if (settings is IRemoteSettings { Remote: not null } remote)
            settings = files.TryGetValue(IRemoteSettings.FileSetting, out var copy)
                ? remote.WithCopy(new InputFile(copy.Content))
                : null;

        // A missing file is the only failure that has not been reported by this point.
        if (settings is null)
            throw Refuse(record, "names a file that the manifest does not list. Check the run with 'pipeline verify'.");
        return settings;

        InputFile? OpenFile(string setting, YamlScalar path) =>
            files.TryGetValue(setting, out var file) ? new InputFile(file.Content) { WrittenPath = path.Text } : null;
    }

    private List<Connection> ConnectionsOf(StageRecord record, StageKind kind)
    {
        var connections = new List<Connection>();
        foreach (var (portName, needs) in record.Needs)
        {
            foreach (var need in needs)
                connections.Add(Connect(record, kind, portName, need));
        }

        return connections;
    }

    private Connection Connect(StageRecord record, StageKind kind, string portName, string need)
    {
        var (sourceId, table) = Lineage.Split(need);
        var port = kind.Info.Inputs.FirstOrDefault(input => input.Name == portName);
        if (port is null)
        {
            throw Refuse(
                record,
                $"has a port '{portName}', which this {record.Uses} lacks. Use the release that the manifest names."
            );
        }

        if (!plannedById.TryGetValue(sourceId, out var source))
            throw Refuse(record, $"needs '{sourceId}', which is not there.");
        return new Connection(port, source, table);
    }

    /// <summary>The stage's recorded seed or, if it has none, the one that planning would give it.</summary>
    private Seed SeedOf(StageRecord record)
    {
        if (ulong.TryParse(record.Seed, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var recorded))
            return new Seed(recorded);
        return PlannedStage.SeedFor(manifest.Pipeline.Seed, record.Id);
    }

    private LoadedFile CopyOf(string path, string sha256)
    {
        if (!contentsByHash.TryGetValue(sha256, out var content))
        {
            content = store.ReadObject(sha256) ?? throw CopyIsDamaged(path, sha256);
            contentsByHash.Add(sha256, content);
        }

        return new LoadedFile(path, content);
    }

    private PipelineException CopyIsDamaged(string path, string sha256) =>
        new(
            store.ObjectPath(sha256),
            $"the stored copy of {path} is missing or damaged. Restore it from a copy of the store.",
            ExitCode.CheckFailed
        );

    private PipelineException Refuse(StageRecord record, string message) =>
        new(at.ToString(), $"stage '{record.Id}' {message}");
}
