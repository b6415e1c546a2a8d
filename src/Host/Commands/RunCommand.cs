using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Findings;

namespace Pipeline.Host.Commands;

/// <summary><c>pipeline run</c>, which plans a file, runs it and prints its answer.</summary>
internal sealed class RunCommand : PlanningCommand
{
    private readonly ExecutionOptions execution = new();
    private readonly Option<bool> noCacheOption = new("--no-cache")
    {
        Description = "Run every stage, even those whose results are stored.",
    };
    private readonly Option<bool> refreshOption = new("--refresh")
    {
        Description = "Read every URL and database again, in place of their stored copies.",
    };
    private readonly Option<bool> strictOption = new("--strict")
    {
        Description = "Exit with 3 if any answer's standing is 'failed', even where no gate has failed.",
    };

    public RunCommand()
        : base("run", "Run a pipeline, reusing the stages whose results are stored.")
    {
        execution.AddTo(this);
        Add(noCacheOption);
        Add(refreshOption);
        Add(strictOption);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        // This comes first, so that another core compiles the serialisers while the pipeline is planned.
        StoredJson.Prepare();

        var useCache = !arguments.GetValue(noCacheOption);
        var options = execution.Read(arguments, SharedArguments(arguments)) with { UseCache = useCache };
        var store = OpenStore(arguments);
        var result = Interruptibly(cancellation => Run(MakePlan(cancellation), store, options, cancellation));
        if (WantsJson(arguments))
            Screen.Bytes(result.ManifestBytes);
        else
            RunSummary.Print(result.Manifest, store);

        var failsStrictly = arguments.GetValue(strictOption) && result.Manifest.Standing == Standing.Failed;
        return result.ExitCode == ExitCode.Done && failsStrictly ? ExitCode.CheckFailed : result.ExitCode;

        Plan MakePlan(CancellationToken cancellation)
        {
            var request = ReadRequest(arguments);
            var planner = PlannerFor(arguments, options.AllowsExternal, arguments.GetValue(refreshOption));
            return planner.ToRun(request, cancellation);
        }
    }
}
