using Pipeline.Engine.Cluster;
using Pipeline.Engine.Settings;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.External;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>Makes planned stages of instances, by checking their settings and loading the files they name.</summary>
/// <param name="defaultResources">What the pipeline asks of a cluster, where a stage does not say.</param>
internal sealed class InstanceBinder(
    long pipelineSeed,
    Resources defaultResources,
    IInputFiles inputFiles,
    ProblemList problems
)
{
    /// <summary>An instance with problems is reported, and left out.</summary>
    public List<PlannedStage> BindAll(StageDefinition definition, StageKind kind, IReadOnlyList<Instance> instances)
    {
        var stages = new List<PlannedStage>();
        foreach (var instance in instances)
        {
            var stage = Bind(definition, kind, instance);
            if (stage is not null)
                stages.Add(stage);
        }

        return stages;
    }

    private PlannedStage? Bind(StageDefinition definition, StageKind kind, Instance instance)
    {
        var id = definition.Name + instance.Labels;
        var owner = $"stage {Words.Quote(definition.Name)}";
        var files = new Dictionary<string, LoadedFile>();
        var writtenPaths = new Dictionary<string, string>();
        var settingsType = kind.Stage.SettingsType;
        var settings = new SettingsBinder(owner, problems.Add, OpenFile).Bind(settingsType, instance.With);
        if (settings is null)
            return null;

        var resolvedSettings = SettingsJson.From(settingsType, settings, setting => writtenPaths[setting])!;
        if (settings is IRemoteSettings { Remote: { } source } remote && inputFiles.CopyOf(id, source) is { } copy)
        {
            files[IRemoteSettings.FileSetting] = copy;
            settings = remote.WithCopy(new InputFile(copy.Content));
        }

        return new PlannedStage
        {
            Id = id,
            Name = definition.Name,
            Labels = instance.Labels,
            Kind = kind,
            Settings = settings,
            ResolvedSettings = resolvedSettings,
            Files = files,
            Connections = instance.Connections,
            Seed = kind.Info.IsRandom ? PlannedStage.SeedFor(pipelineSeed, id) : null,
            At = definition.Key.At,
            Written = instance.With,
            Resources = definition.Resources.WithDefaults(defaultResources),
        };

        InputFile? OpenFile(string setting, YamlScalar path)
        {
            var file = Load(id, setting, path, owner);
            if (file is null)
                return null;

            files[setting] = file;
            writtenPaths[setting] = path.Text;
            return new InputFile(file.Content) { WrittenPath = path.Text };
        }
    }

    /// <param name="owner">The stage, as a message starts with it.</param>
    private LoadedFile? Load(string stageId, string setting, YamlScalar path, string owner)
    {
        try
        {
            return inputFiles.Open(stageId, setting, path);
        }
        catch (Exception fault) when (fault is IOException or ArgumentException)
        {
            problems.Add(path.At, $"{owner}, setting '{setting}': {fault.Message}");
            return null;
        }
    }
}
