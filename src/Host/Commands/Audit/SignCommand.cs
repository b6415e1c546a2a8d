using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Planning;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands.Audit;

/// <summary><c>pipeline sign</c>, by which the holder of a key vouches for a run.</summary>
internal sealed class SignCommand : PipelineCommand
{
    private readonly Argument<string> runArgument = RunArgument();
    private readonly Option<string> keyOption = new("--key")
    {
        Description = "Your private key.",
        HelpName = "FILE",
        Required = true,
    };

    public SignCommand()
        : base("sign", "Verify a run and sign its manifest, which covers its inputs, tables and report.")
    {
        Add(runArgument);
        Add(keyOption);
    }

    /// <summary>The private key's password, if the environment gives one.</summary>
    public static string? Password => Environment.GetEnvironmentVariable(Signatures.PasswordVariable);

    protected override ExitCode Execute(ParseResult arguments)
    {
        var store = OpenStore(arguments);
        var runId = ReadManifest(store, arguments.GetRequiredValue(runArgument)).RunId;
        var path = Signatures.Sign(store, runId, arguments.GetRequiredValue(keyOption), Password);
        if (WantsJson(arguments))
            Screen.Json(new { RunId = runId, Signature = path });
        else
            Screen.Line($"Run {runId} is signed: {LoadedFile.Show(path)}");
        return ExitCode.Done;
    }
}
