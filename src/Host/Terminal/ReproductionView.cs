using Pipeline.Engine.Comparing.Reproducing;
using Pipeline.Engine.Reporting;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Terminal;

/// <summary>Prints how a rerun compares with its run, what was not compared, and the verdict.</summary>
internal static class ReproductionView
{
    private const int MostDifferences = 40;
    private const int MostLines = 20;
    private const int LabelWidth = 10;

    public static void Print(ReproductionOutcome outcome)
    {
        PrintTables(outcome.Judgement.Tables);
        PrintDifferences(
            "These differ from the rerun, and no other build or release explains it:",
            outcome.Differences.Where(difference => difference.IsFault)
        );
        PrintDifferences(
            "These are NOT CONFIRMED. Other code may explain them, but so may an edit. Read both, and go by the rerun:",
            outcome.Differences.Where(difference => !difference.IsFault)
        );

        if (outcome.Code.Count == 0)
            Screen.Line("The code is the same.");
        foreach (var change in outcome.Code)
            Screen.Line($"Here {change}.");
        foreach (var script in outcome.Scripts)
            Screen.Paragraph("", $"The script of '{script.Stage}' {Describe(script.Agreement)}");

        Screen.Paragraph("", "Compared: the set-up, tables, answers, findings, standings, figures and status.");
        Screen.Paragraph("", $"Not compared: {string.Join("; ", outcome.NotCompared)}.");
        Screen.Paragraph("", Verdict(outcome));
        if (outcome.RerunId is not null)
            Screen.Line($"The rerun is kept. Compare the two with: pipeline diff {outcome.RunId} {outcome.RerunId}");
    }

    private static void PrintTables(IReadOnlyList<TableAgreement> tables)
    {
        var grid = TextGrid.OfText("table", "rerun", "note");
        foreach (var table in tables)
            grid.AddRow($"{table.Stage}.{table.Table}", Describe(table), table.Note);
        grid.Print();
        Screen.Line();
    }

    /// <summary>
    /// Stages that differ in the very same way, as a region's may by the hundred, are listed together.
    /// </summary>
    private static void PrintDifferences(string heading, IEnumerable<Difference> differences)
    {
        var kinds = differences.GroupBy(WordsOf).ToList();
        if (kinds.Count == 0)
            return;

        Screen.Paragraph("", heading);
        foreach (var alike in kinds.Take(MostDifferences))
        {
            var first = alike.First();
            var stages = Words.List(alike.Select(difference => difference.Stage));
            Screen.Paragraph(Screen.Indent, $"{stages}, {first.Part}: {first.Note}.");
            PrintLines("recorded", first.Recorded);
            PrintLines("rerun", first.Rerun);
        }

        PrintUnlisted(Screen.Indent, kinds.Count - MostDifferences);
        Screen.Line();

        static string WordsOf(Difference difference) =>
            string.Join('\n', [difference.Part, difference.Note, .. difference.Recorded, "", .. difference.Rerun]);
    }

    private static void PrintLines(string label, IReadOnlyList<string> lines)
    {
        var indent = Screen.Indent + Screen.Label(label, LabelWidth);
        foreach (var line in lines.Take(MostLines))
            Screen.Paragraph(indent, line);
        PrintUnlisted(indent, lines.Count - MostLines);
    }

    private static void PrintUnlisted(string indent, int count)
    {
        if (count > 0)
            Screen.Line($"{indent}and {Words.Count(count)} more, which --json lists.");
    }

    private static string Verdict(ReproductionOutcome outcome)
    {
        var tally = Tally(outcome.Judgement.Tables);
        if (outcome.Agreement == Agreement.Different)
        {
            var parts = outcome.Differences.Where(each => each.IsFault).Select(each => each.Part).Distinct().ToList();
            var others = parts.Count > 0 ? $" It differs in its {Words.List(parts)}." : "";
            return $"Run {outcome.RunId} is NOT reproduced: {tally}.{others}";
        }

        var extent = outcome.IsWhole ? "is reproduced" : "was interrupted, and is reproduced only as far as it went";
        var verdict = $"Run {outcome.RunId} {extent}: {tally}.";
        if (outcome.Differences.Count == 0)
            return verdict;

        var unconfirmed = Words.Count(outcome.Differences.Count, "difference");
        return $"{verdict} That holds only for its numbers and gates, and leaves {unconfirmed} NOT CONFIRMED above.";
    }

    /// <summary>Such as "12 tables identical and 1 table different".</summary>
    private static string Tally(IReadOnlyList<TableAgreement> tables)
    {
        if (tables.Count == 0)
            return "it has no tables";

        var counts = tables.OrderBy(table => table.Agreement).CountBy(Describe);
        return Words.List(counts.Select(count => $"{Words.Count(count.Value, "table")} {count.Key}"));
    }

    private static string Describe(Agreement ofScript) =>
        ofScript switch
        {
            Agreement.Identical => "came out the same, to the last bit.",
            Agreement.WithinError => "did not come out the same, but agrees within Monte Carlo error.",
            _ => "did NOT come out the same. Check that it takes all its random numbers from the seed in "
                + "settings.json, and reads only its inputs and its 'files'.",
        };

    private static string Describe(TableAgreement table)
    {
        if (table.IsOnlyRevised)
            return "identical but for errors or warnings";
        if (table.Agreement == Agreement.WithinError)
            return "equal within Monte Carlo error";
        return RunWords.Lower(table.Agreement);
    }
}
