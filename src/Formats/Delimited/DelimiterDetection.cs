using Pipeline.Formats.Grids;

namespace Pipeline.Formats.Delimited;

/// <summary>Finds the delimiter that splits the first rows of a text most like a table.</summary>
internal static class DelimiterDetection
{
    private const int SampleRows = 50;

    /// <summary>
    /// No count of rows can exceed this, so a delimiter that splits a header beats any that does not.
    /// </summary>
    private const int HeaderBonus = SampleRows;

    /// <summary>In order of preference. A comma is often found within cells, and a space more often still.</summary>
    private static readonly Delimiter[] Candidates =
    [
        Delimiter.Tab,
        Delimiter.Semicolon,
        Delimiter.Bar,
        Delimiter.Comma,
        Delimiter.Whitespace,
    ];

    /// <summary>A text that no candidate splits is taken for CSV with one column.</summary>
    public static Delimiter Detect(string text, int linesToSkip)
    {
        var best = Delimiter.Comma;
        var bestScore = 0;
        foreach (var candidate in Candidates)
        {
            var split = new TrialSplit(FirstRecords(text, candidate, linesToSkip));
            var score = candidate == Delimiter.Whitespace ? ScoreWhitespace(split) : Score(split);
            if (score > bestScore)
            {
                best = candidate;
                bestScore = score;
            }
        }

        return best;
    }

    private static List<TextRecord> FirstRecords(string text, Delimiter delimiter, int linesToSkip)
    {
        var records = new List<TextRecord>();
        try
        {
            foreach (var record in new RecordSplitter(text, delimiter).Records(linesToSkip).Take(SampleRows))
                records.Add(record);
        }
        catch (TableFormatException)
        {
            // The rows so far still count. If this delimiter is the best, reading the whole text will name the fault.
        }

        return records;
    }

    private static int Score(TrialSplit split)
    {
        var splitsHeader = split.RegularRows > 1 && split.HasHeaderOfWidth(split.UsualWidth);
        if (splitsHeader)
            return split.RegularRows + HeaderBonus;

        // Read as runs of blanks, R's empty cells between tabs would vanish, and its row names would take their place.
        return HasRowNamesFromR(split) ? split.Records.Count + HeaderBonus : split.RegularRows;
    }

    /// <summary>Whether rows have a quoted cell more than the header, and are numbered or end empty.</summary>
    private static bool HasRowNamesFromR(TrialSplit split)
    {
        if (split.Records is not [{ StartsQuoted: true, Width: > 1 } header, var first, ..])
            return false;

        var rows = split.Records[1..];
        return rows.TrueForAll(row => row.StartsQuoted && row.Width == header.Width + 1)
            && (first.Leftmost == "1" || rows.TrueForAll(row => row.Cells[^1].Length == 0));
    }

    /// <summary>Names have spaces in them too, so spaces are taken to split only a regular table of numbers.</summary>
    private static int ScoreWhitespace(TrialSplit split)
    {
        var records = split.Records;
        var allRowsAreRegular = split.RegularRows == records.Count;

        // R's write.table leaves its header one cell short when it writes row names, and quotes it unless told not to.
        var hasHeaderFromR =
            split.HasHeaderOfWidth(split.UsualWidth - 1) && (records[0].StartsQuoted || HasValuesBelowHeader(split));
        var hasCommentedHeader = records.Exists(record => CommentedHeader.From(record, split.UsualWidth) is not null);
        var hasHeader = split.HasHeaderOfWidth(split.UsualWidth) || hasHeaderFromR || hasCommentedHeader;
        var isTable = allRowsAreRegular || hasHeader;
        if (!isTable || !records.Exists(record => record.HasNumber))
            return 0;

        var splitsHeader = split.RegularRows > 1 && allRowsAreRegular && IsPlainHeader(records[0]);
        return split.RegularRows + (splitsHeader ? HeaderBonus : 0);
    }

    /// <summary>Whether each row after the first has several values, as no single column of names would.</summary>
    private static bool HasValuesBelowHeader(TrialSplit split) =>
        IsPlainHeader(split.Records[0])
        && split
            .Records.Skip(1)
            .All(record => record.Width == split.UsualWidth && record.Cells.Count(CellTyping.IsValue) > 1);

    /// <summary>Whether a row holds only names, with no other delimiter among them.</summary>
    private static bool IsPlainHeader(TextRecord record) =>
        !record.HasValue && !record.Cells.Any(cell => cell.AsSpan().ContainsAny(",;|"));

    /// <summary>The first rows of a text, as one candidate splits them.</summary>
    private sealed class TrialSplit
    {
        public TrialSplit(List<TextRecord> records)
        {
            Records = records;
            var rowsByWidth = records.Where(record => record.Width > 1).CountBy(record => record.Width);
            var commonest = rowsByWidth.DefaultIfEmpty().MaxBy(rows => rows.Value);
            UsualWidth = commonest.Key;
            RegularRows = commonest.Value;
        }

        public List<TextRecord> Records { get; }

        /// <summary>The commonest number of cells among the rows that were split at all, or 0 if none was.</summary>
        public int UsualWidth { get; }

        /// <summary>How many rows have the usual width.</summary>
        public int RegularRows { get; }

        public bool HasHeaderOfWidth(int width) => Records.Exists(record => record.Width == width && !record.HasValue);
    }
}
