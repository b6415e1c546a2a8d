using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.External;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reference;
using Pipeline.Engine.Storage;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands;

/// <summary><c>pipeline init</c>, which lists the starters or copies one.</summary>
internal sealed class InitCommand : PipelineCommand
{
    private const string SchemaFile = "pipeline.schema.json";

    private readonly Argument<string?> starterArgument = new("TEMPLATE")
    {
        Description = "The starter. Leave it out to list them.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Argument<string> folderArgument = new("DIR")
    {
        Description = "Where to put it.",
        DefaultValueFactory = _ => ".",
    };

    public InitCommand()
        : base("init", "Copy a starter pipeline and its example data into a folder.")
    {
        Add(starterArgument);
        Add(folderArgument);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var starters = Starters.Find(PluginFolders(arguments));
        var name = arguments.GetValue(starterArgument);
        if (name is null)
        {
            List(arguments, starters);
            return ExitCode.Done;
        }

        if (!starters.TryGetValue(Path.GetFileNameWithoutExtension(name), out var source))
            throw new PipelineException(name, $"there is no such starter. {Words.Suggest(name, starters.Keys)}");

        Copy(arguments, source);
        return ExitCode.Done;
    }

    private void List(ParseResult arguments, SortedDictionary<string, string> starters)
    {
        var listed = starters.Select(pair => new Listed(pair.Key, Planner.Header(pair.Value).Description)).ToList();
        if (WantsJson(arguments))
        {
            Screen.Json(listed);
            return;
        }

        var grid = TextGrid.OfText("starter", "gives");
        foreach (var starter in listed)
            grid.AddRow(starter.Name, starter.Description);
        grid.Print();
    }

    private void Copy(ParseResult arguments, string source)
    {
        var folder = arguments.GetRequiredValue(folderArgument);
        var files = Starters.Copy(source, folder);
        var schema = PipelineSchema.Of(LoadCatalog(arguments));
        Disk.Write(Path.Combine(folder, SchemaFile), Screen.ToJson(schema));

        var copy = Path.Combine(folder, Path.GetFileName(source));
        var pipeline = LoadedFile.Show(Path.GetFullPath(copy));
        if (WantsJson(arguments))
        {
            Screen.Json(new { Pipeline = pipeline, Files = files.Append(SchemaFile) });
            return;
        }

        var hasScripts = files.Exists(file => file.StartsWith("scripts/", StringComparison.Ordinal));
        var consent = hasScripts ? $", with {Consent.Flag}" : "";
        Screen.Line(
            $"Wrote {pipeline}, with its example data. Its comments say what to change for your own.\n"
                + $"To run it, give that path to 'pipeline run'{consent}."
        );
    }

    /// <summary>A starter as the list gives it.</summary>
    private sealed record Listed(string Name, string? Description);
}
