using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Storage;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands.Audit;

internal sealed class VerifyCommand : PipelineCommand
{
    private readonly Argument<string> run = RunArgument();
    private readonly Option<string?> key = new("--key")
    {
        Description = "A public key, whose signature the run must have.",
        HelpName = "FILE",
    };

    public VerifyCommand()
        : base(
            "verify",
            "Check a run's manifest, report, tables and stored inputs against their hashes, and its signature."
        )
    {
        Add(run);
        Add(key);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var store = Store(arguments);
        var result = Verifier.Verify(store, new RunHistory(store).Resolve(arguments.GetRequiredValue(run)));
        var (signer, fault) = arguments.GetValue(key) is { } path
            ? Signatures.Check(store, result.RunId, path, SignCommand.Password)
            : default;
        List<Problem> problems = [.. result.Problems, .. fault is null ? [] : new[] { fault }];
        foreach (var problem in problems)
            Screen.Error(problem.ToString());

        if (WantsJson(arguments))
        {
            Screen.Json(
                new
                {
                    result.RunId,
                    Intact = problems.Count == 0,
                    result.FilesChecked,
                    result.Manifest?.ManifestHash,
                    SignedBy = problems.Count == 0 ? signer : null,
                    Errors = problems,
                }
            );
        }
        else if (problems.Count == 0 && result.Manifest is { } manifest)
        {
            Screen.Line(
                $"Run {result.RunId} ({RunWords.Lower(manifest.Status)}) is intact: {Words.Count(result.FilesChecked)} files match their hashes.\nmanifest_hash {manifest.ManifestHash}"
            );
            Screen.Line(
                signer is not null ? $"It is signed by the key with fingerprint {signer}."
                : Signatures.Files(store, result.RunId).Any() ? "It has a signature, which only --key checks."
                : "It is not signed, so this shows no accident, but not who made it."
            );
        }
        else
        {
            Screen.Line(
                $"Run {result.RunId} is NOT {(result.Problems.Count > 0 ? "intact" : "vouched for by this key")}: {Words.Count(problems.Count, "problem")}."
            );
        }

        return problems.Count == 0 ? ExitCode.Done : ExitCode.CheckFailed;
    }
}
