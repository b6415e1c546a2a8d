using System.Text.RegularExpressions;

namespace Pipeline.Formats.Grids;

/// <summary>Recognises the totals and footnotes that stand below a table's data.</summary>
internal static partial class ClosingRows
{
    /// <summary>A header and one row of data are always kept.</summary>
    private const int FewestRowsKept = 2;

    /// <summary>A cell could equal the sum of fewer rows than this by chance.</summary>
    private const int FewestRowsInSum = 3;

    /// <summary>How far a total may be from its column's sum, as a share of itself.</summary>
    private const double SumTolerance = 1e-6;

    /// <summary>How many of the last records are totals or notes.</summary>
    /// <param name="records">The header, and every record after it.</param>
    /// <param name="width">The most cells that a row of the table fills.</param>
    public static int Count(List<TextRecord> records, int width)
    {
        var end = records.Count;
        while (end > FewestRowsKept)
        {
            var last = records[end - 1];
            var dataAbove = records.Take(1..(end - 1));
            if (!IsNote(last, firstData: records[1], width) && !IsTotal(last, dataAbove))
                break;
            end--;
        }

        return records.Count - end;
    }

    public static bool IsLabelledAsTotal(TextRecord record) => TotalLabel().IsMatch(record.FirstFilled);

    /// <summary>A row with one cell of words, or one that begins like a footnote where the data do not.</summary>
    private static bool IsNote(TextRecord record, TextRecord firstData, int width)
    {
        // In a table of one column, every row has just one cell.
        var text = record.FirstFilled;
        if (width < 2 || CellTyping.IsValue(text) || CellTyping.IsMissing(text))
            return false;
        if (record.FilledCount == 1)
            return true;

        var column = Array.IndexOf(record.Cells, text);
        return NoteLabel().IsMatch(text) && !NoteLabel().IsMatch(firstData[column]);
    }

    /// <summary>
    /// A row labelled as a total where no other is, or a row with no label that holds a column's sum.
    /// </summary>
    private static bool IsTotal(TextRecord record, IEnumerable<TextRecord> dataAbove)
    {
        if (IsLabelledAsTotal(record))
            return dataAbove.All(other => other.FirstFilled != record.FirstFilled);
        if (record.Leftmost.Length > 0)
            return false;

        var above = dataAbove.ToList();
        var othersAreLabelled = above.TrueForAll(other => other.Leftmost.Length > 0);
        if (above.Count < FewestRowsInSum || !othersAreLabelled)
            return false;

        // The decimal mark is not yet known, so both are tried.
        return HoldsColumnSum(record, above, DecimalMark.Point) || HoldsColumnSum(record, above, DecimalMark.Comma);
    }

    private static bool HoldsColumnSum(TextRecord record, List<TextRecord> above, DecimalMark mark)
    {
        for (var column = 0; column < record.Width; column++)
        {
            var total = Numerals.Parse(record[column], mark) ?? 0;
            if (total == 0)
                continue;

            var sum = above.Sum(other => Numerals.Parse(other[column], mark) ?? 0);
            if (Math.Abs(sum - total) <= SumTolerance * Math.Abs(total))
                return true;
        }

        return false;
    }

    /// <summary>Such as "Total", "Grand total:", "Mean (all years)" or "Sum 1990-2010".</summary>
    [GeneratedRegex(@"^((grand|sub)[ -]?)?(totals?|sum|mean|average)( ?[:(].*| [0-9].*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex TotalLabel();

    /// <summary>A footnote's sign, or a word such as "Note:" or "Source:".</summary>
    [GeneratedRegex(@"^([*#†‡¹²³]|(notes?|sources?|footnotes?) ?:)", RegexOptions.IgnoreCase)]
    private static partial Regex NoteLabel();
}
