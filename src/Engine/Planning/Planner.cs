using Pipeline.Engine.Settings;
using Pipeline.Engine.Yaml;
using Pipeline.Formats.Delimited;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>Turns a pipeline file into a plan, or into all of its problems.</summary>
internal sealed class Planner
{
    public const int MostInputBytes = 500_000_000;

    private readonly ProblemList problems = new();
    private readonly Dictionary<string, LoadedFile> files = [];

    private Planner() { }

    /// <exception cref="PipelineException">The pipeline cannot be run.</exception>
    public static Plan Plan(PlanRequest request, StageCatalog catalog) => new Planner().Make(request, catalog);

    /// <summary>A pipeline's keys other than its stages, read without touching its data.</summary>
    public static PipelineHeader Header(string path)
    {
        var planner = new Planner();
        var document = planner.Read(LoadedFile.Named(path, YamlReader.MostBytes));
        planner.problems.ThrowIfAny();
        return document.Header;
    }

    private static IReadOnlyList<PlannedStage> Needed(List<PlannedStage> stages, string until)
    {
        var needed = stages.Where(stage => stage.Name == until || stage.Id == until).ToHashSet();
        if (needed.Count == 0)
            throw new PipelineException(
                $"--until {until}",
                $"there is no such stage. {Words.Suggest(until, stages.Select(stage => stage.Name).Distinct())}"
            );

        foreach (var stage in Enumerable.Reverse(stages).Where(needed.Contains))
            needed.UnionWith(stage.Sources);
        return [.. stages.Where(needed.Contains)];
    }

    private PipelineDocument Read(LoadedFile file)
    {
        var text = TextDecoding.Decode(file.Content)
            ?? throw new PipelineException(file.Shown, "this is not a text file. A pipeline is written in YAML.");
        var source = new YamlSource(file.Shown, Path.GetDirectoryName(file.FullPath)!);
        return PipelineDocument.Read(YamlReader.Read(text.Text, source, problems.Add), problems);
    }

    private Plan Make(PlanRequest request, StageCatalog catalog)
    {
        var file = LoadedFile.Named(request.File, YamlReader.MostBytes);
        var document = Read(file);
        foreach (var argument in request.Overrides)
            Overrides.Apply(argument, document, problems);
        foreach (var name in document.Header.Report.Where(name => !document.Stages.ContainsKey(name)))
            problems.Add(
                document.Root["report"]!.At,
                $"there is no stage {Words.Quote(name)} to report. {Words.Suggest(name, document.Stages.Keys)}"
            );
        foreach (
            var name in document
                .Header.Alerts.Select(rule => rule.Stage)
                .OfType<string>()
                .Where(name => !document.Stages.ContainsKey(name))
        )
            problems.Add(
                document.Root["alerts"]!.At,
                $"there is no stage {Words.Quote(name)} to watch. {Words.Suggest(name, document.Stages.Keys)}"
            );

        var seed = request.Seed ?? document.Header.Seed;
        var planned = new OrderedDictionary<string, List<PlannedStage>>();
        var groups = new Groups(problems);
        foreach (var node in new StageGraph(document, catalog, problems).Order())
        {
            var definition = node.Definition with
            {
                Resources = node.Definition.Resources.Over(document.Header.Resources),
            };
            if (node.Kind is { } kind)
                planned[definition.Name] =
                [
                    .. Instances
                        .Of(node, planned, groups, problems)
                        .Select(i => Bind(definition, kind, i, seed))
                        .OfType<PlannedStage>(),
                ];
        }

        problems.ThrowIfAny();
        var stages = planned.Values.SelectMany(instances => instances).ToList();
        return new Plan(
            document.Header.Name ?? Path.GetFileNameWithoutExtension(file.FullPath),
            document.Header,
            seed,
            request,
            file,
            request.Until is null ? stages : Needed(stages, request.Until)
        );
    }

    private PlannedStage? Bind(StageDefinition definition, StageKind kind, Instance instance, long seed)
    {
        var owner = $"stage {Words.Quote(definition.Name)}";
        var stageFiles = new Dictionary<string, LoadedFile>();
        var writtenPaths = new Dictionary<string, string>();
        var binder = new SettingsBinder(owner, problems.Add, (setting, path) =>
        {
            if (Open(path, $"{owner}, setting '{setting}'") is not { } file)
                return null;
            stageFiles[setting] = file;
            writtenPaths[setting] = path.Text;
            return new InputFile(file.Content);
        });
        if (binder.Bind(kind.Stage.SettingsType, instance.With) is not { } settings)
            return null;

        var id = definition.Name + instance.Labels;
        return new PlannedStage
        {
            Id = id,
            Name = definition.Name,
            Labels = instance.Labels,
            Kind = kind,
            Settings = settings,
            ResolvedSettings = SettingsJson.From(kind.Stage.SettingsType, settings, setting => writtenPaths[setting])!,
            Files = stageFiles,
            Connections = instance.Connections,
            Seed = kind.Info.IsRandom ? new Seed((ulong)seed).For(id) : null,
            At = definition.Key.At,
            Written = instance.With,
            Resources = definition.Resources,
        };
    }

    private LoadedFile? Open(YamlScalar path, string owner)
    {
        try
        {
            // A pipeline written on Windows must run elsewhere too.
            var fullPath = Path.GetFullPath(path.Text.Replace('\\', '/'), path.At.Source.Folder);
            return files.TryGetValue(fullPath, out var known)
                ? known
                : files[fullPath] = LoadedFile.Read(fullPath, MostInputBytes);
        }
        catch (Exception fault) when (fault is IOException or ArgumentException)
        {
            problems.Add(path.At, $"{owner}: {fault.Message}");
            return null;
        }
    }
}
