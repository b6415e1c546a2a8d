using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Manifests;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands;

internal sealed class RunCommand : PlanningCommand
{
    private readonly ExecutionOptions execution;
    private readonly Option<bool> noCache = new("--no-cache")
    {
        Description = "Run every stage, even those whose results are stored.",
    };

    public RunCommand()
        : base("run", "Run a pipeline, reusing the stages whose results are stored.")
    {
        execution = new ExecutionOptions(this);
        Add(noCache);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        StoredJson.Prepare();
        var options = execution.Read(arguments, SharedArguments(arguments)) with
        {
            UseCache = !arguments.GetValue(noCache),
        };
        var store = Store(arguments);
        var result = Interruptibly(cancellation => Run(Plan(arguments), store, options, cancellation));
        if (WantsJson(arguments))
            Screen.Bytes(result.ManifestBytes);
        else
            RunSummary.Print(result.Manifest, store);
        return result.ExitCode;
    }
}
