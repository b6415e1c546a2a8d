using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Delimited;

internal enum Delimiter
{
    Comma = ',',
    Semicolon = ';',
    Tab = '\t',
    Bar = '|',
}

/// <summary>What the user has said of a file. Whatever is null is detected.</summary>
internal sealed record Dialect(Delimiter? Delimiter = null, DecimalMark? DecimalMark = null, int SkipRows = 0);

/// <summary>A table with the headers of its file, each row's number there, and the dialect that it was read in.</summary>
internal sealed record DelimitedTable(Table Table, IReadOnlyList<int> FileRows, Dialect Dialect);

/// <summary>Reads CSV and its relatives.</summary>
internal static class DelimitedReader
{
    private const string TitleRemedy = "If lines come before the header, set 'skip_rows'.";

    public static DelimitedTable Read(string text, Dialect dialect)
    {
        // Excel writes and obeys a first line such as "sep=;".
        if (dialect.SkipRows == 0 && text is ['s', 'e', 'p', '=', var named, '\r' or '\n', ..] && Enum.IsDefined((Delimiter)named))
            dialect = dialect with { Delimiter = dialect.Delimiter ?? (Delimiter)named, SkipRows = 1 };

        var delimiter = dialect.Delimiter ?? Enum.GetValues<Delimiter>().MaxBy(candidate => HeaderWidth(text, candidate, dialect.SkipRows));
        var records = new RecordSplitter(text, (char)delimiter).Records(dialect.SkipRows).ToList();
        if (records.Count < 2)
            throw new TableFormatException("the file has no rows of data. It needs a header and at least one row.");

        var header = records[0];
        records.RemoveAt(0);
        CheckWidths(header, records);
        var mark = dialect.DecimalMark ?? DecimalMarks.Detect(records, header.Cells, (char)delimiter);
        var rows = records.ConvertAll(record => record.Row);
        var columns = NamedColumns(header, records).Select(i =>
            CellTyping.ToColumn(header.Cells[i], [.. records.Select(record => record.Cells[i])], rows, mark));
        return new DelimitedTable(new Table(columns), rows, dialect with { Delimiter = delimiter, DecimalMark = mark });
    }

    /// <summary>How many cells a delimiter finds in the header, doubled if it finds as many in the first row.</summary>
    private static int HeaderWidth(string text, Delimiter delimiter, int skipRows)
    {
        try
        {
            var widths = new RecordSplitter(text, (char)delimiter).Records(skipRows).Take(2).Select(record => record.Cells.Length).ToList();
            return widths switch
            {
                [> 1 and var header, var first] when header == first => 2 * header + 1,
                [> 1 and var header, ..] => header,
                _ => delimiter == Delimiter.Comma ? 1 : 0,
            };
        }
        catch (TableFormatException)
        {
            return delimiter == Delimiter.Comma ? 1 : 0;
        }
    }

    private static void CheckWidths(TextRecord header, List<TextRecord> records)
    {
        var named = Array.FindLastIndex(header.Cells, cell => cell.Length > 0) + 1;
        foreach (var record in records)
        {
            if (record.Cells.Length < named || record.Cells.Skip(header.Cells.Length).Any(cell => cell.Length > 0))
            {
                throw new TableFormatException(
                    $"the row has {Words.Count(record.Cells.Length, "cell")}, and the header in row {header.Row} has {named}. "
                    + (record == records[0] ? $"{TitleRemedy} Otherwise c" : "C")
                    + "heck for a missing or stray separator, or a note below the table.",
                    record.Row);
            }
        }
    }

    /// <summary>The columns to keep. One with no header may be empty, or be the row numbers that R and pandas write first.</summary>
    private static List<int> NamedColumns(TextRecord header, List<TextRecord> records)
    {
        if (header.Cells.All(cell => cell.Length == 0 || char.IsAsciiDigit(cell[0]) && !cell.Any(char.IsLetter)))
            throw new TableFormatException("the first row holds numbers, not column names. Add a header row.", header.Row);

        var kept = new List<int>();
        var names = new HashSet<string>();
        foreach (var (i, name) in header.Cells.Index())
        {
            if (name.Length == 0 && records.Exists(record => i < record.Cells.Length && !record.Cells[i].All(c => i == 0 && char.IsAsciiDigit(c))))
                throw new TableFormatException($"column {i + 1} has values but no name. {TitleRemedy} Otherwise name it.", header.Row);
            if (name.Length > 0 && !names.Add(name))
                throw new TableFormatException($"two columns are named {Words.Quote(name)}. Rename or remove one.", header.Row);
            if (name.Length > 0)
                kept.Add(i);
        }

        return kept;
    }
}
