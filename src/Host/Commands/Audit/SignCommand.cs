using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Planning;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands.Audit;

internal sealed class SignCommand : PipelineCommand
{
    private readonly Argument<string> run = RunArgument();
    private readonly Option<string> key = new("--key")
    {
        Description = "Your private key.",
        HelpName = "FILE",
        Required = true,
    };

    public SignCommand()
        : base("sign", "Verify a run and sign its manifest, which covers its inputs, tables and report.")
    {
        Add(run);
        Add(key);
    }

    public static string? Password => Environment.GetEnvironmentVariable(Signatures.PasswordVariable);

    protected override ExitCode Execute(ParseResult arguments)
    {
        var runId = Manifest(arguments, arguments.GetRequiredValue(run)).RunId;
        var path = Signatures.Sign(Store(arguments), runId, arguments.GetRequiredValue(key), Password);
        if (WantsJson(arguments))
            Screen.Json(new { RunId = runId, Signature = path });
        else
            Screen.Line($"Run {runId} is signed: {LoadedFile.Show(path)}");
        return ExitCode.Done;
    }
}
