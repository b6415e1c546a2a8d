using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Crates;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands.Audit;

internal sealed class ExportCommand : PipelineCommand
{
    private readonly Argument<string> run = RunArgument();
    private readonly Option<string?> output = new("--out")
    {
        Description = "The zip to write. If not set, RUN.zip.",
        HelpName = "FILE",
    };
    private readonly Option<string> licence = new("--license")
    {
        Description = "The terms on which the archive may be used.",
        HelpName = "TEXT",
        DefaultValueFactory = _ => "No licence is stated. Ask whoever supplied this run.",
    };

    public ExportCommand()
        : base("export", "Write a run, with its pipeline, inputs, report and signatures, as an RO-Crate zip.")
    {
        Add(run);
        Add(output);
        Add(licence);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var store = Store(arguments);
        var runId = Manifest(arguments, arguments.GetRequiredValue(run)).RunId;
        var path = arguments.GetValue(output) is { Length: > 0 } given ? given : $"{runId}.zip";
        var files = CrateExport.Write(store, runId, path, arguments.GetRequiredValue(licence), DateTimeOffset.UtcNow);
        var signatures = Signatures.Files(store, runId).Count();
        if (WantsJson(arguments))
            Screen.Json(
                new
                {
                    RunId = runId,
                    File = path,
                    Files = files,
                    Signatures = signatures,
                }
            );
        else
            Screen.Line(
                $"Wrote {path}: {Words.Count(files, "file")} of run {runId}, with {Words.Count(signatures, "signature")}. It holds every input file whole, so share it as you would those."
            );
        return ExitCode.Done;
    }
}
