using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Comparing;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands.Audit;

/// <summary><c>pipeline diff</c>, which compares two runs and can bridge from one to the other.</summary>
internal sealed class DiffCommand : PipelineCommand
{
    private readonly Argument<string> beforeArgument = RunArgument("BEFORE");
    private readonly Argument<string> afterArgument = RunArgument("AFTER");
    private readonly Option<bool> explainOption = new("--explain")
    {
        Description = "Rerun with the changes added one at a time, and split each estimate's move among them.",
    };
    private readonly ThreadsOption threadsOption = new();
    private readonly ConsentOption consentOption = new("Let '--explain' run the scripts of the two runs.");

    public DiffCommand()
        : base(
            "diff",
            "Show what changed between two runs in data, settings and code, and which answers and estimates moved."
        )
    {
        Add(beforeArgument);
        Add(afterArgument);
        Add(explainOption);
        Add(consentOption);
        Add(threadsOption);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var store = OpenStore(arguments);
        var before = ReadManifest(store, arguments.GetRequiredValue(beforeArgument));
        var after = ReadManifest(store, arguments.GetRequiredValue(afterArgument));
        var diff = RunDiff.Of(before, after, store);
        if (arguments.GetValue(explainOption))
            diff = diff with { Explanations = Explain(arguments, before, after, diff.Estimates) };

        if (WantsJson(arguments))
            Screen.Json(diff);
        else
            DiffView.Print(diff);
        return ExitCode.Done;
    }

    private List<Explanation> Explain(ParseResult arguments, Manifest before, Manifest after, IReadOnlyList<Move> moves)
    {
        if (moves.Count == 0)
            return [];

        var store = OpenStore(arguments);

        // A script's packages are not in its cache key, so a stored result would hide what their update has done.
        var useCache = !ScriptEdits.Installations(new RunPair(before, after)).Any();
        return Interruptibly(RunBridge);

        List<Explanation> RunBridge(CancellationToken cancellation)
        {
            // A live writer keeps 'gc' away from the trials' tables, which no manifest names.
            using var hold = new StoreWriter(store, DateTimeOffset.UtcNow);
            var catalog = LoadCatalog(arguments);
            var bridge = new Bridge(store, catalog, (plan, change) => RunTrial(plan, change, cancellation));
            return bridge.Explain(before, after, moves);
        }

        Manifest RunTrial(Plan plan, string change, CancellationToken cancellation)
        {
            Screen.Error($"Running with {change}");
            var options = new RunOptions(
                threadsOption.Count(arguments),
                UseCache: useCache,
                IsTrial: true,
                AllowsExternal: consentOption.IsGiven(arguments)
            );
            return Run(plan, store, options, cancellation).Manifest;
        }
    }
}
