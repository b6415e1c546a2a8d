using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Storage;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands;

internal sealed class VerifyCommand : PipelineCommand
{
    private readonly Argument<string> run = RunArgument();

    public VerifyCommand()
        : base("verify", "Check a run's manifest, tables and stored inputs against their hashes.") => Add(run);

    protected override ExitCode Execute(ParseResult arguments)
    {
        var store = Store(arguments);
        var result = Verifier.Verify(store, new RunHistory(store).Resolve(arguments.GetRequiredValue(run)));
        var intact = result.Problems.Count == 0;
        foreach (var problem in result.Problems)
            Screen.Error(problem.ToString());
        if (WantsJson(arguments))
            Screen.Json(new { result.RunId, Intact = intact, result.FilesChecked, result.Manifest?.ManifestHash, Errors = result.Problems });
        else if (intact && result.Manifest is { } manifest)
            Screen.Line($"Run {result.RunId} ({Screen.Lower(manifest.Status)}) is intact: {Words.Count(result.FilesChecked)} files match their hashes.\nmanifest_hash {manifest.ManifestHash}");
        else
            Screen.Line($"Run {result.RunId} is NOT intact: {Words.Count(result.Problems.Count, "problem")}.");
        return intact ? ExitCode.Done : ExitCode.CheckFailed;
    }
}
