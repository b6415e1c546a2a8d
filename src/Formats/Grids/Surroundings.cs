using System.Text.RegularExpressions;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Grids;

/// <summary>Tells a table from the titles above it and the totals and notes below. Whatever it leaves out, it reports.</summary>
internal static partial class Surroundings
{
    private const int Sample = 50;
    private const int LongestPreamble = 12;

    public static List<TextRecord> Strip(List<TextRecord> records, Dialect dialect, Reading reading)
    {
        var dropped = (dialect.DropRows ?? []).ToHashSet();
        records.RemoveAll(record => record.Row <= dialect.SkipRows || dropped.Contains(record.Row));
        if (records.Count == 0)
            return records;

        var width = records.Take(Sample).Max(record => record.Filled);
        var first = dialect.SkipRows is null ? TitleRows(records, width) : 0;
        var end = records.Count;
        while (
            dialect.DropRows is null
            && end > first + 2
            && (IsNote(records, first, end - 1, width) || IsTotal(records, first, end - 1))
        )
            end--;

        Report("title", records[..first], "skip_rows");
        Report("total or note", records[end..], "drop_rows: []");
        var table = records[first..end];
        if (
            dialect.DropRows is null
            && table.Skip(1).FirstOrDefault(record => TotalLabel().IsMatch(record.First)) is { } within
        )
            reading.Remark(
                Severity.Warning,
                "total-row",
                $"{Words.Quote(within.First)} looks like a total, and is read as data. List such rows in 'drop_rows', or set 'drop_rows: []'.",
                within.Row
            );
        return table;

        void Report(string kind, List<TextRecord> rows, string setting)
        {
            if (rows.Count == 0)
                return;
            reading.Detected[kind == "title" ? "title_rows" : "closing_rows"] = Words.List(
                rows.Select(record => record.Row)
            );
            reading.Remark(
                Severity.Note,
                "rows-left-out",
                $"{Words.List(rows.Select(record => Words.Quote(record.First)))} left out as a {kind}. If that is data, set '{setting}'.",
                rows[0].Row
            );
        }
    }

    /// <summary>Titles are far narrower than the table. Lines of "name, value" may be as wide, and then a blank row must follow them.</summary>
    private static int TitleRows(List<TextRecord> records, int width)
    {
        for (
            var i = 1;
            i < Math.Min(LongestPreamble, records.Count - 1)
                && records[i - 1].Filled <= 2
                && !CellTyping.IsValue(records[i - 1].First);
            i++
        )
        {
            var isHeader =
                records[i].Filled >= Math.Max(2, width - 1)
                && !records[i].Cells.Any(CellTyping.IsValue)
                && records[i + 1].Cells.Any(CellTyping.IsValue);
            if (
                isHeader
                && records[i].Row > records[i - 1].Row + 1
                && records[..i].Count(record => record.Cells.Any(Numerals.IsNumber)) < 2
            )
                return i;
        }

        var count = records
            .TakeWhile(record =>
                (record.Filled < 0.6 * width || record.First.StartsWith('#') || IsLabelled(record))
                && !CellTyping.IsValue(record.First)
                && !IsRowNamesHeader(record, width)
            )
            .Count();
        return count < records.Count - 1 ? count : 0;
    }

    /// <summary>Such as "Stream:" beside "Red Creek".</summary>
    private static bool IsLabelled(TextRecord record) =>
        record.Filled == 2 && record.First.EndsWith(':') && !record.Cells.Last(cell => cell.Length > 0).EndsWith(':');

    /// <summary>One column with row names beside it has half the width too.</summary>
    private static bool IsRowNamesHeader(TextRecord record, int width) =>
        width == 2 && record.StartsQuoted && record.Cells is [_] or ["", _];

    private static bool IsNote(List<TextRecord> records, int first, int last, int width)
    {
        var record = records[last];
        if (width < 2 || CellTyping.IsValue(record.First) || CellTyping.IsMissing(record.First))
            return false;
        var column = Array.IndexOf(record.Cells, record.First);
        return record.Filled == 1
            || (NoteLabel().IsMatch(record.First) && !NoteLabel().IsMatch(records[first + 1][column]));
    }

    /// <summary>A row so labelled, where no other is. Or one with no label that holds the sum of a column.</summary>
    private static bool IsTotal(List<TextRecord> records, int first, int last)
    {
        var (record, above) = (records[last], records.Take(last).Skip(first + 1));
        if (TotalLabel().IsMatch(record.First))
            return !above.Any(other => other.First == record.First);
        return record[0].Length == 0
            && last - first > 3
            && above.All(other => other[0].Length > 0)
            && record
                .Cells.Index()
                .Any(cell =>
                    Enum.GetValues<DecimalMark>()
                        .Any(mark =>
                            Numerals.Parse(cell.Item, mark) is { } total and not 0
                            && Math.Abs(above.Sum(other => Numerals.Parse(other[cell.Index], mark) ?? 0) - total)
                                <= 1e-6 * Math.Abs(total)
                        )
                );
    }

    [GeneratedRegex(@"^((grand|sub)[ -]?)?(totals?|sum|mean|average)( ?[:(].*| [0-9].*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex TotalLabel();

    [GeneratedRegex(@"^([*#†‡¹²³]|(notes?|sources?|footnotes?) ?:)", RegexOptions.IgnoreCase)]
    private static partial Regex NoteLabel();
}
