using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Audit;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands.Audit;

internal sealed class KeygenCommand : PipelineCommand
{
    private readonly Option<string> name = new("--out")
    {
        Description = "The keys are NAME.pem and NAME.pub.pem.",
        HelpName = "NAME",
        DefaultValueFactory = _ => "pipeline-key",
    };

    public KeygenCommand()
        : base(
            "keygen",
            $"Make a pair of keys for signing runs. If {Signatures.PasswordVariable} is set, it locks the private one."
        ) => Add(name);

    protected override ExitCode Execute(ParseResult arguments)
    {
        var stem =
            arguments.GetRequiredValue(name) is var given && given.EndsWith(".pem", StringComparison.Ordinal)
                ? given[..^4]
                : given;
        var (secret, open) = ($"{stem}.pem", $"{stem}.pub.pem");
        var fingerprint = Signatures.Generate(secret, open, SignCommand.Password);
        if (WantsJson(arguments))
            Screen.Json(
                new
                {
                    PrivateKey = secret,
                    PublicKey = open,
                    Fingerprint = fingerprint,
                }
            );
        else
            Screen.Line(
                $"Keep {secret} secret, and out of version control. Give {open} to whoever checks your runs.\nfingerprint {fingerprint}"
            );
        return ExitCode.Done;
    }
}
