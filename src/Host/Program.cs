using System.CommandLine;
using Pipeline.Host.Commands;

var root = new RootCommand("Runs fisheries stock assessments that anyone can rerun and audit.")
{
    new RunCommand(),
    new ValidateCommand(),
    new StatusCommand(),
    new RunsCommand(),
    new ShowCommand(),
    new VerifyCommand(),
    new StagesCommand(),
    new SchemaCommand(),
};

// A leading @ is part of a name here, and not a file of more arguments.
var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
    return (int)UsageErrors.Report(parsed, root);
return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
