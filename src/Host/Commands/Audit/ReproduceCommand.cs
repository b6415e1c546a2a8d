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

/// <summary><c>pipeline reproduce</c>, which reruns a run in a scratch store and judges the result.</summary>
internal sealed class ReproduceCommand : PipelineCommand
{
    private readonly Argument<string> runArgument = RunArgument();
    private readonly ThreadsOption threadsOption = new();

    public ReproduceCommand()
        : base(
            "reproduce",
            "Run again from the manifest and the stored inputs, without the cache, and compare every table."
        )
    {
        Add(runArgument);
        Add(threadsOption);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var store = OpenStore(arguments);
        var runId = ReadManifest(store, arguments.GetRequiredValue(runArgument)).RunId;
        var original = Verifier.Intact(store, runId);
        var setUp = FinishedPart(original);

        using var scratch = new ScratchStore();
        var plan = Replanner.Plan(setUp, store, LoadCatalog(arguments));
        var options = new RunOptions(threadsOption.Count(arguments), UseCache: false);
        var rerun = Interruptibly(cancellation => Run(plan, scratch.Store, options, cancellation)).Manifest;
        if (rerun.Status == RunStatus.Interrupted)
            return ExitCode.Interrupted;

        var tables = new Reproduction(original, store, rerun, scratch.Store).Judge();
        var agreement = Reproduction.Worst(tables.Select(table => table.Agreement));
        var codeChanges = Edits.Code(original, rerun).Select(change => change.Summary).ToList();

        // A rerun that differs at all is kept, so that the two can be compared.
        var isKept = false;
        if (agreement != Agreement.Identical)
            isKept = RunCopy.Between(scratch.Store, store, rerun);

        var outcome = new Outcome(original.RunId, agreement, isKept ? rerun.RunId : null, codeChanges, tables);
        if (WantsJson(arguments))
            Screen.Json(outcome);
        else
            Print(outcome);
        return agreement == Agreement.Different ? ExitCode.CheckFailed : ExitCode.Done;
    }

    private static Manifest FinishedPart(Manifest run)
    {
        var finished = run.Stages.Where(stage => stage.IsFinished).ToList();
        if (finished.Count == 0)
            throw new PipelineException(run.RunId, "no stage of this run finished, so there is nothing to reproduce.");
        return new Lineage(run).CutTo(finished);
    }

    private static void Print(Outcome outcome)
    {
        var grid = TextGrid.OfText("table", "rerun", "note");
        foreach (var table in outcome.Tables)
            grid.AddRow($"{table.Stage}.{table.Table}", Describe(table.Agreement), table.Note);
        grid.Print();
        Screen.Line();

        if (outcome.Code.Count == 0)
            Screen.Line("The code is the same.");
        foreach (var change in outcome.Code)
            Screen.Line($"Here {change}.");

        var verb = outcome.Agreement == Agreement.Different ? "is NOT" : "is";
        Screen.Line($"Run {outcome.RunId} {verb} reproduced: {Tally(outcome.Tables)}.");
        if (outcome.RerunId is not null)
            Screen.Line($"The rerun is kept. Compare the two with: pipeline diff {outcome.RunId} {outcome.RerunId}");
    }

    /// <summary>Such as "12 tables identical and 1 table different".</summary>
    private static string Tally(IReadOnlyList<TableAgreement> tables)
    {
        var counts = tables.CountBy(table => table.Agreement).OrderBy(count => count.Key);
        return Words.List(counts.Select(count => $"{Words.Count(count.Value, "table")} {Describe(count.Key)}"));
    }

    private static string Describe(Agreement agreement) =>
        agreement == Agreement.WithinError ? "equal within Monte Carlo error" : RunWords.Lower(agreement);

    /// <summary>What the command reports.</summary>
    /// <param name="Agreement">The worst of any table.</param>
    /// <param name="RerunId">Null unless the rerun was kept.</param>
    /// <param name="Code">How the code here differs from the original run's.</param>
    private sealed record Outcome(
        string RunId,
        Agreement Agreement,
        string? RerunId,
        IReadOnlyList<string> Code,
        IReadOnlyList<TableAgreement> Tables
    );
}
