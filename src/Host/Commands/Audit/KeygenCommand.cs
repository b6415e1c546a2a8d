using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Audit;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands.Audit;

/// <summary><c>pipeline keygen</c>, which makes the keys that <c>sign</c> and <c>verify</c> take.</summary>
internal sealed class KeygenCommand : PipelineCommand
{
    private const string Extension = ".pem";

    private readonly Option<string> nameOption = new("--out")
    {
        Description = "The keys are NAME.pem and NAME.pub.pem.",
        HelpName = "NAME",
        DefaultValueFactory = _ => "pipeline-key",
    };

    public KeygenCommand()
        : base(
            "keygen",
            $"Make a pair of keys for signing runs. If {Signatures.PasswordVariable} is set, it locks the private one."
        )
    {
        Add(nameOption);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var name = arguments.GetRequiredValue(nameOption);
        var stem = name.EndsWith(Extension, StringComparison.Ordinal) ? name[..^Extension.Length] : name;
        var privateKey = $"{stem}{Extension}";
        var publicKey = $"{stem}.pub{Extension}";
        var fingerprint = Signatures.Generate(privateKey, publicKey, SignCommand.Password);
        if (WantsJson(arguments))
        {
            Screen.Json(new KeyPair(privateKey, publicKey, fingerprint));
            return ExitCode.Done;
        }

        Screen.Line(
            $"Keep {privateKey} secret, and out of version control. Give {publicKey} to whoever checks your runs.\n"
                + $"fingerprint {fingerprint}"
        );
        return ExitCode.Done;
    }

    /// <summary>The paths of the two files that were written, and the keys' fingerprint.</summary>
    private sealed record KeyPair(string PrivateKey, string PublicKey, string Fingerprint);
}
