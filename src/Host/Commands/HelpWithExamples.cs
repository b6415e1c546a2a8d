using System.CommandLine;
using System.CommandLine.Invocation;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands;

internal sealed class HelpWithExamples(SynchronousCommandLineAction help) : SynchronousCommandLineAction
{
    private static readonly string[] Examples =
    [
        "init escapement creek",
        "run creek/escapement.yaml --set counts.file=counts.xlsx",
        "run region.yaml --executor slurm --max-jobs 50",
        "validate creek/escapement.yaml",
        "status creek/escapement.yaml",
        "schedule stocks --once",
        "runs",
        "show latest",
        "show latest posterior.estimates --format csv",
        "trace latest posterior msy",
        "trace landings.csv",
        "verify latest --key agency.pub.pem",
        "reproduce latest",
        "diff 20260105 latest --explain",
        "keygen --out agency",
        "sign latest --key agency.pem",
        "export latest --out run.zip",
        "import run.zip --store audit",
        "gc --keep 10 --delete",
        "stages ingest",
        "schema",
    ];

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var (code, command) = (help.Invoke(parseResult), parseResult.CommandResult.Command);
        Screen.Line("Examples:");
        foreach (
            var example in command is RootCommand
                ? Examples[..2]
                : Examples.Where(example => example.Split(' ')[0] == command.Name)
        )
            Screen.Line($"  pipeline {example}");
        return code;
    }
}
