using System.CommandLine;
using Pipeline.Host.Commands;
using Pipeline.Host.Commands.Audit;

var root = new RootCommand("Runs fisheries stock assessments that anyone can rerun and audit.")
{
    new InitCommand(),
    new RunCommand(),
    new ValidateCommand(),
    new StatusCommand(),
    new ScheduleCommand(),
    new JobCommand(),
    new RunsCommand(),
    new ShowCommand(),
    new TraceCommand(),
    new VerifyCommand(),
    new ReproduceCommand(),
    new DiffCommand(),
    new KeygenCommand(),
    new SignCommand(),
    new ExportCommand(),
    new ImportCommand(),
    new GcCommand(),
    new StagesCommand(),
    new SchemaCommand(),
};

var help = root.Options.OfType<System.CommandLine.Help.HelpOption>().Single();
help.Action = new HelpWithExamples((System.CommandLine.Invocation.SynchronousCommandLineAction)help.Action!);

// A leading @ is part of a name here, and not a file of more arguments.
var parsed = root.Parse(
    args.Length == 0 ? ["--help"] : args,
    new ParserConfiguration { ResponseFileTokenReplacer = null }
);
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
    return (int)UsageErrors.Report(parsed, root);
return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
