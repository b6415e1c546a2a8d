using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Comparing;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands.Audit;

internal sealed class DiffCommand : PipelineCommand
{
    private const int MostDetails = 20;
    private const int MostEstimates = 40;

    private readonly Argument<string> first = RunArgument("BEFORE");
    private readonly Argument<string> second = RunArgument("AFTER");
    private readonly Option<bool> explain = new("--explain")
    {
        Description = "Rerun with the changes added one at a time, and split each estimate's move among them.",
    };
    private readonly ThreadsOption threads = new();

    public DiffCommand()
        : base("diff", "Show what changed between two runs in data, settings and code, and which estimates moved.")
    {
        Add(first);
        Add(second);
        Add(explain);
        Add(threads);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var store = Store(arguments);
        var (before, after) = (
            Manifest(arguments, arguments.GetRequiredValue(first)),
            Manifest(arguments, arguments.GetRequiredValue(second))
        );
        var diff = RunDiff.Of(before, after, store);
        if (arguments.GetValue(explain))
            diff = diff with
            {
                Explanations = diff.Estimates.Count == 0 ? [] : Explain(arguments, before, after, diff),
            };

        if (WantsJson(arguments))
        {
            Screen.Json(diff);
            return ExitCode.Done;
        }

        PrintChanges(diff);
        PrintMoves(diff);
        if (diff.Explanations is { Count: > 0 } explanations)
            PrintBridge(explanations);
        return ExitCode.Done;
    }

    private static void PrintChanges(RunDiff diff)
    {
        Screen.Line(
            $"From run {diff.Before} to run {diff.After}{(diff.Changes.Count == 0 ? ", nothing changed in data, settings or code." : ":")}"
        );
        foreach (var change in diff.Changes)
        {
            Screen.Paragraph($"  {RunWords.Lower(change.Kind), -9}", change.Summary);
            foreach (var detail in change.Details.Take(MostDetails))
                Screen.Paragraph(new string(' ', 13), detail);
            if (change.Details.Count > MostDetails)
                Screen.Line($"{"", 13}and {Words.Count(change.Details.Count - MostDetails)} more, which --json lists.");
        }
    }

    private static void PrintMoves(RunDiff diff)
    {
        var notable = diff.Estimates.Where(move => move.IsNotable).ToList();
        Screen.Line(
            diff.Estimates.Count == 0
                ? "\nEvery estimate of the stages that both runs have is the same."
                : $"\nOf {Words.Count(diff.Judged, "differing estimate")} with a Monte Carlo error, {diff.Moved} moved by more than {Move.Limit} errors. Chance alone would move about {diff.ExpectedByChance:0.#}."
                    + (
                        notable.Count > diff.Moved
                            ? $" {Words.Count(notable.Count - diff.Moved, "other")} changed, came or went."
                            : ""
                    )
        );
        if (notable.Count == 0)
            return;

        var shown = notable.Where(move => move.IsMain || !notable[0].IsMain).Take(MostEstimates).ToList();
        Screen.Grid(
            ["stage", "parameter", "before", "after", "errors"],
            shown.Select(move =>
                new[]
                {
                    move.Stage,
                    move.Label,
                    Digits.Of(move.Before, move.Mcse),
                    Digits.Of(move.After, move.Mcse),
                    $"{move.Errors:+0.0;-0.0}",
                }
            ),
            column => column > 1,
            "  "
        );
        if (notable.Count > shown.Count)
            Screen.Line($"  and {Words.Count(notable.Count - shown.Count)} more, which --json lists.");
    }

    private static void PrintBridge(IReadOnlyList<Explanation> explanations)
    {
        Screen.Line("\nThe changes, each added to those before it:");
        foreach (var (step, part) in explanations[0].Parts.Index())
            Screen.Paragraph($"  {step + 1, -3}", part.Change);
        var shown = explanations.Any(row => row.IsMain) ? explanations.Where(row => row.IsMain) : explanations;
        Screen.Line();
        Screen.Grid(
            [
                "stage",
                "parameter",
                "before",
                .. explanations[0].Parts.Select((_, step) => $"step {step + 1}"),
                "after",
                "mcse",
            ],
            shown
                .Take(MostEstimates)
                .Select(row =>
                    (string?[])
                        [
                            row.Stage,
                            row.Parameter,
                            Digits.Of(row.Before, row.Mcse),
                            .. row.Parts.Select(part => Signed(part.Amount, row.Mcse)),
                            Digits.Of(row.After, row.Mcse),
                            row.Mcse is { } error ? Words.Number(error, 1) : null,
                        ]
                ),
            column => column > 1,
            "  "
        );
        Screen.Line(
            "A part under twice the mcse may be chance. Where changes interact, another order would split the move differently."
        );
    }

    private static string Signed(double? amount, double? error) =>
        amount is null ? "none" : (amount > 0 ? "+" : "") + Digits.Of(amount, error);

    private List<Explanation> Explain(ParseResult arguments, Manifest before, Manifest after, RunDiff diff) =>
        Interruptibly(cancellation =>
        {
            var store = Store(arguments);

            // A live writer keeps 'gc' away from the trials' tables, which no manifest names.
            using var hold = new StoreWriter(store, DateTimeOffset.UtcNow);
            return new Bridge(store, Catalog(arguments), (plan, change) =>
            {
                Screen.Error($"Running with {change}");
                return Run(plan, store, new RunOptions(threads.Count(arguments), IsTrial: true), cancellation).Manifest;
            }).Explain(before, after, diff.Estimates);
        });
}
