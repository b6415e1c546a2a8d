using System.CommandLine;
using System.Text.RegularExpressions;
using Pipeline.Engine;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reference;
using Pipeline.Engine.Storage;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands;

internal sealed partial class InitCommand : PipelineCommand
{
    private const string Schema = "pipeline.schema.json";

    private readonly Argument<string?> template = new("TEMPLATE")
    {
        Description = "The starter. Leave it out to list them.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Argument<string> folder = new("DIR")
    {
        Description = "Where to put it.",
        DefaultValueFactory = _ => ".",
    };

    public InitCommand()
        : base("init", "Copy a starter pipeline and its example data into a folder.")
    {
        Add(template);
        Add(folder);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var starters = Starters(arguments);
        if (arguments.GetValue(template) is not { } name)
        {
            var listed = starters
                .Select(starter => new { Name = starter.Key, Planner.Header(starter.Value).Description })
                .ToList();
            if (WantsJson(arguments))
                Screen.Json(listed);
            else
                Screen.Grid(
                    ["starter", "gives"],
                    listed.Select(starter => new[] { starter.Name, starter.Description })
                );
            return ExitCode.Done;
        }

        var source = starters.GetValueOrDefault(Path.GetFileNameWithoutExtension(name))
            ?? throw new PipelineException(name, $"there is no such starter. {Words.Suggest(name, starters.Keys)}");
        var (from, to) = (Path.GetDirectoryName(source)!, arguments.GetRequiredValue(folder));
        List<string> files =
        [
            Path.GetFileName(source),
            .. DataPath()
                .Matches(File.ReadAllText(source))
                .Select(match => match.Value)
                .Append("data/README.md")
                .Distinct()
                .Where(path => File.Exists(Path.Combine(from, path))),
        ];
        foreach (
            var edited in files.Where(path =>
                File.Exists(Path.Combine(to, path))
                && Hashes.OfFile(Path.Combine(to, path)) != Hashes.OfFile(Path.Combine(from, path))
            )
        )
            throw new PipelineException(
                Path.Combine(to, edited),
                "this exists already and differs from the starter's, so nothing was written. Choose another folder."
            );

        foreach (var path in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(Path.Combine(to, path)))!);
            File.WriteAllBytes(Path.Combine(to, path), File.ReadAllBytes(Path.Combine(from, path)));
        }

        File.WriteAllBytes(Path.Combine(to, Schema), Screen.ToJson(PipelineSchema.Of(Catalog(arguments))));
        var pipeline = LoadedFile.Show(Path.GetFullPath(Path.Combine(to, files[0])));
        if (WantsJson(arguments))
            Screen.Json(new { Pipeline = pipeline, Files = files.Append(Schema) });
        else
            Screen.Line(
                $"Wrote {pipeline}, with its example data. Its comments say what to change for your own.\nTo run it, give that path to 'pipeline run'."
            );
        return ExitCode.Done;
    }

    [GeneratedRegex(@"(?<=file: *)data/[A-Za-z0-9_/-]+\.[a-z]+")]
    private static partial Regex DataPath();

    /// <summary>The program's own, and those in a folder <c>starters</c> beside any plugin.</summary>
    private SortedDictionary<string, string> Starters(ParseResult arguments) =>
        new(
            PluginFolders(arguments)
                .Where(Directory.Exists)
                .SelectMany(plugins => Directory.GetDirectories(plugins).Prepend(plugins))
                .Prepend(AppContext.BaseDirectory)
                .Select(home => Path.Combine(home, "starters"))
                .Prepend(Environment.GetEnvironmentVariable("PIPELINE_EXAMPLES") ?? "")
                .Where(Directory.Exists)
                .SelectMany(starters => Directory.EnumerateFiles(starters, "*.yaml"))
                .DistinctBy(Path.GetFileName)
                .ToDictionary(path => Path.GetFileNameWithoutExtension(path)),
            StringComparer.Ordinal
        );
}
