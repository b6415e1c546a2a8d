using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Crates;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands.Audit;

internal sealed class ImportCommand : PipelineCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A zip that 'pipeline export' wrote." };

    public ImportCommand()
        : base("import", "Verify an exported run, and add it to the store.") => Add(file);

    protected override ExitCode Execute(ParseResult arguments)
    {
        var (manifest, isNew) = CrateImport.Read(arguments.GetRequiredValue(file), Store(arguments));
        if (WantsJson(arguments))
        {
            Screen.Json(
                new
                {
                    manifest.RunId,
                    IsNew = isNew,
                    manifest.ManifestHash,
                }
            );
            return ExitCode.Done;
        }

        Screen.Line(
            $"Run {manifest.RunId} of {manifest.Pipeline.Name} matches its hashes, and {(isNew ? "is now" : "was already")} in the store."
        );
        Screen.Line(
            Signatures.Files(Store(arguments), manifest.RunId).Any()
                ? $"To check who vouches for it: pipeline verify {manifest.RunId} --key THEIR-KEY.pub.pem"
                : "It is not signed, so nothing shows who made it."
        );
        return ExitCode.Done;
    }
}
