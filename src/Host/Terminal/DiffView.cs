using Pipeline.Engine.Comparing;
using Pipeline.Engine.Reporting;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Terminal;

/// <summary>Prints what changed between two runs, which estimates moved, and each change's part in that.</summary>
internal static class DiffView
{
    private const int MostDetails = 20;
    private const int MostEstimates = 40;
    private const int KindWidth = 9;
    private const int StepNumberWidth = 3;

    /// <summary>A change's details are set in a little from its summary.</summary>
    private static readonly string DetailIndent = Screen.Label("", KindWidth) + Screen.Indent;

    public static void Print(RunDiff diff)
    {
        PrintChanges(diff);
        PrintMoves(diff);
        if (diff.Explanations?.Count > 0)
        {
            PrintSteps(diff.Explanations[0].Parts);
            PrintParts(diff.Explanations);
        }
    }

    private static void PrintChanges(RunDiff diff)
    {
        var ending = diff.Changes.Count == 0 ? ", nothing changed in data, settings or code." : ":";
        Screen.Line($"From run {diff.Before} to run {diff.After}{ending}");
        foreach (var change in diff.Changes)
        {
            Screen.Paragraph(Screen.Label(RunWords.Lower(change.Kind), KindWidth), change.Summary);
            foreach (var detail in change.Details.Take(MostDetails))
                Screen.Paragraph(DetailIndent, detail);
            PrintUnlisted(DetailIndent, change.Details.Count - MostDetails);
        }
    }

    private static void PrintMoves(RunDiff diff)
    {
        var notable = diff.Estimates.Where(move => move.IsNotable).ToList();
        Screen.Line("\n" + Tally(diff, notable.Count));
        if (notable.Count == 0)
            return;

        var grid = new TextGrid(
            GridColumn.Text("stage"),
            GridColumn.Text("parameter"),
            GridColumn.Number("before"),
            GridColumn.Number("after"),
            GridColumn.Number("errors")
        );
        var shown = Move.MainOrAll(notable).Take(MostEstimates).ToList();
        foreach (var move in shown)
        {
            var before = Digits.Of(move.Before, move.Mcse);
            var after = Digits.Of(move.After, move.Mcse);
            grid.AddRow(move.Stage, move.Label, before, after, $"{move.Errors:+0.0;-0.0}");
        }

        grid.Print(Screen.Indent);
        PrintUnlisted(Screen.Indent, notable.Count - shown.Count);
    }

    private static string Tally(RunDiff diff, int notable)
    {
        if (diff.Estimates.Count == 0)
            return "Every estimate of the stages that both runs have is the same.";

        var tally =
            $"Of {Words.Count(diff.Judged, "differing estimate")} with a Monte Carlo error, "
            + $"{diff.Moved} moved by more than {Move.Limit} errors. "
            + $"Chance alone would move about {diff.ExpectedByChance:0.#}.";
        var others = notable - diff.Moved;
        return others > 0 ? $"{tally} {Words.Count(others, "other")} changed, came or went." : tally;
    }

    private static void PrintUnlisted(string indent, int count)
    {
        if (count > 0)
            Screen.Line($"{indent}and {Words.Count(count)} more, which --json lists.");
    }

    private static void PrintSteps(IReadOnlyList<Part> steps)
    {
        Screen.Line("\nThe changes, each added to those before it:");
        for (var number = 1; number <= steps.Count; number++)
            Screen.Paragraph(Screen.Label($"{number}", StepNumberWidth), steps[number - 1].Change);
    }

    private static void PrintParts(IReadOnlyList<Explanation> explanations)
    {
        var stepNumbers = Enumerable.Range(1, explanations[0].Parts.Count);
        var grid = new TextGrid([
            GridColumn.Text("stage"),
            GridColumn.Text("parameter"),
            GridColumn.Number("before"),
            .. stepNumbers.Select(number => GridColumn.Number($"step {number}")),
            GridColumn.Number("after"),
            GridColumn.Number("mcse"),
        ]);
        var hasMain = explanations.Any(row => row.IsMain);
        var shown = hasMain ? explanations.Where(row => row.IsMain) : explanations;
        foreach (var row in shown.Take(MostEstimates))
            grid.AddRow(Cells(row));

        Screen.Line();
        grid.Print(Screen.Indent);
        Screen.Line(
            "A part under twice the mcse may be chance. "
                + "Where changes interact, another order would split the move differently."
        );
    }

    private static string?[] Cells(Explanation row) =>
        [
            row.Stage,
            row.Parameter,
            Digits.Of(row.Before, row.Mcse),
            .. row.Parts.Select(part => Signed(part.Amount, row.Mcse)),
            Digits.Of(row.After, row.Mcse),
            EstimateText.OfError(row.Mcse),
        ];

    private static string Signed(double? amount, double? error)
    {
        if (amount is null)
            return "none";

        var sign = amount > 0 ? "+" : "";
        return sign + Digits.Of(amount, error);
    }
}
