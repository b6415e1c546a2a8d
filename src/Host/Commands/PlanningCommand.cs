using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Previewing;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands;

/// <summary>A command that starts from a pipeline file.</summary>
internal abstract class PlanningCommand : PipelineCommand
{
    private const long LargestSeed = (1L << 53) - 1;

    private readonly Argument<string> file = new("FILE")
    {
        Description = "A pipeline file. A bare name is also sought in pipelines/.",
    };
    private readonly Option<string[]> set = new("--set")
    {
        Description = "Change a setting. A path is relative to the working folder. May be repeated.",
        HelpName = "STAGE.KEY=VALUE",
    };
    private readonly Option<long?> seed = new("--seed")
    {
        Description = "Use this seed in place of the file's.",
        HelpName = "N",
    };
    private readonly Option<string?> until = new("--until")
    {
        Description = "Only this stage and what it needs.",
        HelpName = "STAGE",
    };

    protected PlanningCommand(string name, string description)
        : base(name, description)
    {
        Add(file);
        Add(set);
        Add(seed);
        Add(until);
    }

    /// <summary>Previews a plan, and throws all the faults that its data and stages show.</summary>
    protected static IReadOnlyList<StagePreview> CheckedPreview(Plan plan, Store? store)
    {
        var previews = Preview.Of(plan, store);
        var faults = previews.Select(preview => preview.Fault).OfType<PipelineException>().ToList();
        return faults.Count == 0
            ? previews
            : throw new PipelineException(
                [.. faults.SelectMany(fault => fault.Problems).Distinct()],
                faults.Max(fault => fault.ExitCode)
            );
    }

    protected Plan Plan(ParseResult arguments)
    {
        if (arguments.GetValue(seed) is < 0 or > LargestSeed)
            throw new PipelineException("--seed", $"give a whole number from 0 to {Words.Count(LargestSeed)}.");

        var request = new PlanRequest(
            Locate(arguments.GetRequiredValue(file)),
            arguments.GetValue(set) ?? [],
            arguments.GetValue(seed),
            arguments.GetValue(until)
        );
        return Planner.Plan(request, Catalog(arguments));
    }

    /// <summary>The launcher names its own pipelines/ in PIPELINE_EXAMPLES, so that it works from any folder.</summary>
    private static string Locate(string name)
    {
        if (File.Exists(name) || Path.GetFileName(name) != name)
            return name;

        var folders = new[] { ".", "pipelines", Environment.GetEnvironmentVariable("PIPELINE_EXAMPLES") }
            .OfType<string>()
            .Where(Directory.Exists)
            .ToList();
        var known = folders
            .SelectMany(folder => Directory.EnumerateFiles(folder, "*.yaml"))
            .Select(path => Path.GetFileName(path))
            .Distinct()
            .Order(StringComparer.Ordinal);
        return folders
            .SelectMany(folder => new[] { Path.Combine(folder, name), Path.Combine(folder, name + ".yaml") })
            .FirstOrDefault(File.Exists)
            ?? throw new PipelineException(
                name,
                $"there is no such file here or in pipelines/. {(known.Any() ? Words.Suggest(name, known) : "Give its folder too, or start one with 'pipeline init'.")}"
            );
    }
}
