using Pipeline.Engine.Manifests;
using Pipeline.Engine.Yaml;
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
        var text = PipelineText.WithoutSecrets(file, request);
        var document = text.Read(problems);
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
        return new Plan(name, header, seed, text.Request, text.File, stages) { UrlSecrets = text.Secrets };
    }

    /// <summary>A pipeline's keys other than its stages, read without touching its data.</summary>
    public static PipelineHeader Header(string path)
    {
        var problems = new ProblemList();
        var file = LoadedFile.Named(path, YamlReader.MostBytes);
        var document = PipelineText.WithoutSecrets(file, new PlanRequest(path, Overrides: [])).Read(problems);
        problems.ThrowIfAny();
        return document.Header;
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
        var needed = WithSources(stages.Where(stage => stage.Name == until || stage.Id == until), stages);
        if (needed.Count > 0)
            return needed;

        // Data that have yet to be fetched may still give the stage a group of that name.
        var unsplit = WithSources(stages.Where(stage => stage.Name == StageRecord.NameIn(until)), stages);
        if (unsplit.Exists(stage => stage.AwaitsSource))
            return unsplit;

        var names = stages.Select(stage => stage.Name).Distinct();
        throw new PipelineException($"--until {until}", $"there is no such stage. {Words.Suggest(until, names)}");
    }

    /// <summary>Some of the stages and all that they need, in the plan's order.</summary>
    private static List<PlannedStage> WithSources(IEnumerable<PlannedStage> chosen, List<PlannedStage> stages)
    {
        var needed = chosen.ToHashSet();

        // Sources come before the stages that need them, so one pass from the end finds them all.
        foreach (var stage in Enumerable.Reverse(stages))
        {
            if (needed.Contains(stage))
                needed.UnionWith(stage.Sources);
        }

        return stages.FindAll(needed.Contains);
    }
}
