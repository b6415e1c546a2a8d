using Pipeline.Formats.Grids;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Samplers;

/// <summary>Reads the chain in one of CmdStan's CSV files, leaving out its comments and any saved warm-up.</summary>
internal sealed class StanCsv
{
    /// <summary>The log density, which is the first column that Stan's samplers write.</summary>
    private const string HeaderStart = "lp__,";

    private readonly StanComments comments;
    private readonly TextLine header;
    private readonly string[] names;
    private readonly List<TextLine> rows;
    private readonly bool endsWithinRow;

    private StanCsv(string text)
    {
        var lines = TextLine.AllOf(text).ToLookup(StanComments.IsComment);
        comments = new StanComments(lines[true]);
        header = lines[false].First();
        names = header.Text.Split(',', StringSplitOptions.TrimEntries);
        rows = [.. lines[false].Skip(1)];
        endsWithinRow = !comments.HasTiming && text[^1] is not ('\n' or '\r');
    }

    /// <summary>
    /// Whether the text is a chain with Stan's comments. Any other table, such as an optimum, or draws that someone has
    /// already numbered, is ordinary CSV.
    /// </summary>
    public static bool Recognises(string text)
    {
        var lines = TextLine.AllOf(text);
        var header = lines.FirstOrDefault(line => !StanComments.IsComment(line)).Text ?? "";
        if (!header.StartsWith(HeaderStart, StringComparison.Ordinal) || IsNumbered(header.Split(',')))
            return false;

        var method = new StanComments(lines.TakeWhile(StanComments.IsComment)).Method;
        return (method is null or "sample" or "sampling" or "variational") && lines.Any(StanComments.IsComment);
    }

    /// <param name="text">A text that <see cref="Recognises"/> accepts.</param>
    public static Chain Read(string text, Reading reading) => new StanCsv(text).Read(reading);

    private static bool IsNumbered(string[] names) =>
        names.Any(name => name is "chain" or ".chain") && names.Any(name => name is "draw" or ".draw");

    private Chain Read(Reading reading)
    {
        RefuseApproximation();
        RefuseSecondHeader();
        TableLimits.CheckSize(rows.Count, names.Length);

        var warmUp = WarmUpRowCount();
        var sampled = rows.Skip(warmUp).ToList();
        var lastIsCut = EndsInCutRow(sampled);
        if (lastIsCut)
            sampled.RemoveAt(sampled.Count - 1);
        if (sampled.Count == 0)
            throw new TableFormatException("the chain has no draws after its warm-up. Let the sampler finish.");

        if (warmUp > 0)
            reading.Remark(
                Severity.Note,
                "warm-up",
                $"the saved warm-up, of {Words.Count(warmUp, "draw")}, is left out."
            );
        WarnIfUnfinished(sampled.Count, lastIsCut, reading);

        var draws = sampled.Select((line, index) => new Draw(index + 1, Values(line), line.Row));
        return new Chain(names, [.. draws]) { Id = comments.ChainId };
    }

    private void RefuseApproximation()
    {
        if (comments.Method == "variational")
        {
            throw new TableFormatException(
                "this file is from Stan's variational approximation, and holds no Markov chain. "
                    + "Run CmdStan with the method 'sample'."
            );
        }
    }

    private void RefuseSecondHeader()
    {
        var second = rows.FindIndex(line => line.Text == header.Text);
        if (second >= 0)
        {
            throw new TableFormatException(
                "a second chain begins here. Keep each chain in its own file, and list the others in 'chain_files'.",
                rows[second].Row
            );
        }
    }

    /// <summary>A comment marks the end of the warm-up. Without one, the run's arguments give its length.</summary>
    private int WarmUpRowCount()
    {
        var beforeMark = rows.Count(line => line.Row < comments.AdaptationRow);
        if (beforeMark > 0)
            return beforeMark;

        // A model with no parameters has no warm-up, whatever was asked for.
        var hasOnlyDraws = comments.HasTiming && rows.Count == comments.PlannedDraws;
        return hasOnlyDraws ? 0 : comments.PlannedWarmUp;
    }

    /// <summary>A sampler that is stopped may have written part of a row, or even part of its last number.</summary>
    private bool EndsInCutRow(List<TextLine> sampled)
    {
        if (!endsWithinRow || sampled.Count == 0)
            return false;
        return sampled.Count < comments.PlannedDraws || CellCount(sampled[^1]) < names.Length;
    }

    private void WarnIfUnfinished(int drawCount, bool lastIsCut, Reading reading)
    {
        var isShort = drawCount < comments.PlannedDraws;
        if (!isShort && !lastIsCut)
            return;

        var planned = isShort ? $" of the {Words.Count(comments.PlannedDraws!.Value)} that were asked for" : "";
        var cutRow = lastIsCut ? " Its last row is cut short, and is left out." : "";
        var message =
            $"the chain ends after {Words.Count(drawCount, "draw")}{planned}.{cutRow} "
            + "Check that the sampler finished, and that the whole file was copied.";
        reading.Remark(Severity.Warning, "unfinished-chain", message, rows[^1].Row);
    }

    private static int CellCount(TextLine line) => line.Text.AsSpan().Count(',') + 1;

    private double[] Values(TextLine line)
    {
        if (CellCount(line) != names.Length)
        {
            throw new TableFormatException(
                $"the row has {Words.Count(CellCount(line), "cell")}, and row {header.Row} has {names.Length}. "
                    + "Use the file as the sampler wrote it.",
                line.Row
            );
        }

        var values = new double[names.Length];
        var text = line.Text.AsSpan();
        var column = 0;
        foreach (var cell in text.Split(','))
        {
            values[column] = SampledValue.Parse(text[cell], line.Row, names[column]);
            column++;
        }

        return values;
    }
}
