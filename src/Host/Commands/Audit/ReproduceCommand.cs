using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Comparing;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands.Audit;

internal sealed class ReproduceCommand : PipelineCommand
{
    private readonly Argument<string> run = RunArgument();
    private readonly ThreadsOption threads = new();

    public ReproduceCommand()
        : base(
            "reproduce",
            "Run again from the manifest and the stored inputs, without the cache, and compare every table."
        )
    {
        Add(run);
        Add(threads);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var store = Store(arguments);
        var original = Verifier.Intact(store, Manifest(arguments, arguments.GetRequiredValue(run)).RunId);
        var finished = original.Stages.Where(stage => stage.IsFinished).ToList();
        if (finished.Count == 0)
            throw new PipelineException(
                original.RunId,
                "no stage of this run finished, so there is nothing to reproduce."
            );

        using var scratch = new ScratchStore();
        var plan = Replanner.Plan(new Lineage(original).CutTo(finished), store, Catalog(arguments));
        var rerun = Interruptibly(cancellation =>
            Run(plan, scratch.Store, new RunOptions(threads.Count(arguments), UseCache: false), cancellation)
        ).Manifest;
        if (rerun.Status == RunStatus.Interrupted)
            return ExitCode.Interrupted;

        var tables = new Reproduction(original, store, rerun, scratch.Store).Judge();
        var worst = tables.Select(table => table.Agreement).DefaultIfEmpty().Max();
        var code = Edits.Code(original, rerun).Select(change => change.Summary).ToList();
        var kept = worst != Agreement.Identical && RunCopy.Between(scratch.Store, store, rerun) ? rerun.RunId : null;
        if (WantsJson(arguments))
        {
            Screen.Json(
                new
                {
                    original.RunId,
                    Agreement = worst,
                    RerunId = kept,
                    Code = code,
                    Tables = tables,
                }
            );
        }
        else
        {
            Screen.Grid(
                ["table", "rerun", "note"],
                tables.Select(table => new[] { $"{table.Stage}.{table.Table}", Describe(table.Agreement), table.Note })
            );
            Screen.Line();
            Screen.Line(
                code.Count == 0 ? "The code is the same." : string.Join('\n', code.Select(change => $"Here {change}."))
            );
            Screen.Line(
                $"Run {original.RunId} {(worst == Agreement.Different ? "is NOT" : "is")} reproduced: "
                    + $"{Words.List(tables.CountBy(table => table.Agreement).OrderBy(count => count.Key).Select(count => $"{Words.Count(count.Value, "table")} {Describe(count.Key)}"))}."
            );
            if (kept is not null)
                Screen.Line($"The rerun is kept. Compare the two with: pipeline diff {original.RunId} {kept}");
        }

        return worst == Agreement.Different ? ExitCode.CheckFailed : ExitCode.Done;
    }

    private static string Describe(Agreement agreement) =>
        agreement == Agreement.WithinError ? "equal within Monte Carlo error" : RunWords.Lower(agreement);
}
