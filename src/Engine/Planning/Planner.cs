using Pipeline.Engine.Yaml;
using Pipeline.Formats.Delimited;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>Turns a pipeline file into a plan, or reports all of its problems together.</summary>
internal static class Planner
{
    /// <summary>The largest file that a setting may name. It is held in memory whole.</summary>
    public const int MostInputBytes = 500_000_000;

    /// <exception cref="PipelineException">The pipeline cannot be run.</exception>
    public static Plan Plan(PlanRequest request, StageCatalog catalog) =>
        Plan(request, LoadedFile.Named(request.File, YamlReader.MostBytes), new InputFiles(), catalog);

    /// <summary>Plans a pipeline file that has been read already.</summary>
    /// <exception cref="PipelineException">The pipeline cannot be run.</exception>
    public static Plan Plan(PlanRequest request, LoadedFile file, IInputFiles inputFiles, StageCatalog catalog)
    {
        var problems = new ProblemList();
        var document = ReadDocument(file, problems);
        foreach (var argument in request.Overrides)
            Overrides.Apply(argument, document, problems);
        CheckStagesNamedInHeader(document, problems);

        var header = document.Header;
        var seed = request.Seed ?? header.Seed;
        var binder = new InstanceBinder(seed, header.Resources, inputFiles, problems);
        var stages = PlanStages(document, catalog, binder, problems);
        problems.ThrowIfAny();

        if (request.Until is not null)
            stages = NeededFor(request.Until, stages);

        // This comes after the cut, because a run that stops short of such a port can succeed.
        new ModelContracts(catalog, problems).Check(stages);
        problems.ThrowIfAny();

        var name = header.Name ?? Path.GetFileNameWithoutExtension(file.FullPath);
        return new Plan(name, header, seed, request, file, stages);
    }

    /// <summary>A pipeline's keys other than its stages, read without touching its data.</summary>
    public static PipelineHeader Header(string path)
    {
        var problems = new ProblemList();
        var document = ReadDocument(LoadedFile.Named(path, YamlReader.MostBytes), problems);
        problems.ThrowIfAny();
        return document.Header;
    }

    private static PipelineDocument ReadDocument(LoadedFile file, ProblemList problems)
    {
        var decoded = TextDecoding.Decode(file.Content)
            ?? throw new PipelineException(file.Shown, "this is not a text file. A pipeline is written in YAML.");
        var source = new YamlSource(file.Shown, Path.GetDirectoryName(file.FullPath)!);
        var root = YamlReader.Read(decoded.Text, source, problems.Add);
        return PipelineDocument.Read(root, problems);
    }

    private static void CheckStagesNamedInHeader(PipelineDocument document, ProblemList problems)
    {
        foreach (var name in document.Header.Report)
            Check(name, key: "report", purpose: "report");

        foreach (var rule in document.Header.Alerts)
        {
            if (rule.Stage is not null)
                Check(rule.Stage, key: "alerts", purpose: "watch");
        }

        void Check(string name, string key, string purpose)
        {
            if (document.Stages.ContainsKey(name))
                return;

            var suggestion = Words.Suggest(name, document.Stages.Keys);
            problems.Add(document.Root[key]!.At, $"there is no stage {Words.Quote(name)} to {purpose}. {suggestion}");
        }
    }

    /// <summary>Every instance of every stage, each after all that it needs.</summary>
    private static List<PlannedStage> PlanStages(
        PipelineDocument document,
        StageCatalog catalog,
        InstanceBinder binder,
        ProblemList problems
    )
    {
        var groups = new Groups(problems);
        var instancesByName = new Dictionary<string, List<PlannedStage>>();
        var stages = new List<PlannedStage>();
        foreach (var node in StageGraph.Order(document, catalog, problems))
        {
            if (node.Kind is null)
                continue;

            var instances = Instances.Of(node, instancesByName, groups, problems);
            var planned = binder.BindAll(node.Definition, node.Kind, instances);
            instancesByName[node.Definition.Name] = planned;
            stages.AddRange(planned);
        }

        return stages;
    }

    /// <summary>The stage or instance that <c>--until</c> names, and all that it needs.</summary>
    private static List<PlannedStage> NeededFor(string until, List<PlannedStage> stages)
    {
        var needed = stages.Where(stage => stage.Name == until || stage.Id == until).ToHashSet();
        if (needed.Count == 0)
        {
            var names = stages.Select(stage => stage.Name).Distinct();
            throw new PipelineException($"--until {until}", $"there is no such stage. {Words.Suggest(until, names)}");
        }

        // Sources come before the stages that need them, so one pass from the end finds them all.
        foreach (var stage in Enumerable.Reverse(stages))
        {
            if (needed.Contains(stage))
                needed.UnionWith(stage.Sources);
        }

        return stages.FindAll(needed.Contains);
    }
}
