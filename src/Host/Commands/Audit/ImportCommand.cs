using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Crates;
using Pipeline.Engine.Storage;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands.Audit;

/// <summary><c>pipeline import</c>, which takes in a run that was handed over.</summary>
internal sealed class ImportCommand : PipelineCommand
{
    private readonly Argument<string> fileArgument = new("FILE")
    {
        Description = "A zip that 'pipeline export' wrote.",
    };

    public ImportCommand()
        : base("import", "Verify an exported run, and add it to the store.")
    {
        Add(fileArgument);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var store = OpenStore(arguments);
        var imported = CrateImport.Read(arguments.GetRequiredValue(fileArgument), store);
        if (WantsJson(arguments))
            Screen.Json(ToJson(imported));
        else
            Print(imported, store);
        return ExitCode.Done;
    }

    private static object ToJson(ImportedRun imported) =>
        new
        {
            imported.Manifest.RunId,
            imported.IsNew,
            imported.Manifest.ManifestHash,
        };

    private static void Print(ImportedRun imported, Store store)
    {
        var run = imported.Manifest;
        var presence = imported.IsNew ? "is now" : "was already";
        Screen.Line($"Run {run.RunId} of {run.Pipeline.Name} matches its hashes, and {presence} in the store.");
        if (Signatures.Files(store, run.RunId).Any())
            Screen.Line($"To check who vouches for it: pipeline verify {run.RunId} --key THEIR-KEY.pub.pem");
        else
            Screen.Line("It is not signed, so nothing shows who made it.");
    }
}
