using System.Globalization;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Grids;

/// <summary>Makes a table of rows of text, whether a text file or a sheet held them.</summary>
internal static class GridReader
{
    public const string RowNames = "row_name";

    private const string TitleRemedy = "If lines come before the header, set 'skip_rows'.";

    /// <param name="delimiter">Null for a sheet, whose rows may end early.</param>
    public static FileTable Read(List<TextRecord> all, Dialect dialect, Delimiter? delimiter, Reading reading)
    {
        var records = Surroundings.Strip(all, dialect, reading);
        if (records.Count < (dialect.Columns is null ? 2 : 1))
            throw new TableFormatException("the file has no rows of data. It needs a header and at least one row.");

        var header = dialect.Columns is { } names
            ? Supplied(names, records, delimiter is null)
            : WithRowNames(records[0], records[1..], delimiter);
        records.RemoveRange(0, dialect.Columns is null ? 1 : 0);
        TableLimits.Check(records.Count, header.Cells.Length);
        CheckWidths(header, records, delimiter is null);

        var kept = dialect.Columns?.Index().ToList() ?? NamedColumns(header, records);
        CheckUnitsRow(records, kept);
        var missing = dialect.Missing.ToHashSet();
        var texts = kept.ConvertAll(column => new TextColumn(
            column.Item,
            [
                .. records.Select(record =>
                    record[column.Index] is var cell && CellTyping.IsMissing(cell) || missing.Contains(cell)
                        ? null
                        : cell
                ),
            ]
        ));
        var rows = records.ConvertAll(record => record.Row);
        var marks = DecimalMarks.Detect(texts, rows, dialect.DecimalMark, delimiter, reading);
        reading.Detected["header_row"] = dialect.Columns is null ? $"{header.Row}" : "none";
        return new FileTable(
            new Table(texts.Zip(marks, (column, mark) => CellTyping.ToColumn(column, rows, mark))),
            rows
        );
    }

    private static TextRecord Supplied(IReadOnlyList<string> names, List<TextRecord> records, bool isSheet)
    {
        var width = isSheet ? records.Max(record => record.Cells.Length) : records[0].Cells.Length;
        return names.Count <= width
            ? new TextRecord(records[0].Row, [.. names, .. Enumerable.Repeat("unused", width - names.Count)])
            : throw new TableFormatException(
                $"'columns' has {Words.Count(names.Count, "name")}, and the row has {Words.Count(width, "cell")}. Give fewer, or set 'delimiter'.",
                records[0].Row
            );
    }

    /// <summary>R's write.table gives row names no header. An unquoted decimal comma also adds a cell, so the names must be quoted or count the rows.</summary>
    private static TextRecord WithRowNames(TextRecord header, List<TextRecord> rows, Delimiter? delimiter) =>
        delimiter is not null
        && rows.TrueForAll(record => record.Cells.Length == header.Cells.Length + 1 && record.Cells[^1].Length > 0)
        && (
            rows.TrueForAll(record => record.StartsQuoted && record[0].All(char.IsAsciiDigit))
            || (delimiter != Delimiter.Comma && rows.Index().All(row => row.Item[0] == $"{row.Index + 1}"))
        )
        && !rows.TrueForAll(record => IsYear(record[0]))
            ? header with
            {
                Cells = ["", .. header.Cells],
            }
            : header;

    private static bool IsYear(string cell) =>
        int.TryParse(cell, CultureInfo.InvariantCulture, out var year) && year is > 1800 and < 2200;

    private static void CheckWidths(TextRecord header, List<TextRecord> records, bool mayEndEarly)
    {
        var named = Array.FindLastIndex(header.Cells, cell => cell.Length > 0) + 1;
        if (
            records.Find(record =>
                (record.Cells.Length < named && !mayEndEarly)
                || record.Cells.AsSpan(Math.Min(record.Cells.Length, header.Cells.Length)).ContainsAnyExcept("")
            ) is
            { } odd
        )
        {
            throw new TableFormatException(
                $"the row has {Words.Count(odd.Cells.Length, "cell")}, and row {header.Row} has {named}. "
                    + (odd == records[0] ? $"{TitleRemedy} Otherwise c" : "C")
                    + $"heck for a missing or stray separator or a cell beside the table, or leave the row out with 'drop_rows: [{odd.Row}]'.",
                odd.Row
            );
        }
    }

    /// <summary>The columns to keep. One with no header may be empty, or be the row names that R and pandas write first.</summary>
    private static List<(int Index, string Item)> NamedColumns(TextRecord header, List<TextRecord> records)
    {
        if (header.Cells.All(cell => CellTyping.IsMissing(cell) || CellTyping.IsValue(cell)) && header[0].Length > 0)
            throw new TableFormatException(
                "the first row holds numbers, not column names. Add a header row, or name the columns with 'columns: [year, ...]'.",
                header.Row
            );

        var kept = new List<(int, string)>();
        var names = new HashSet<string>();
        foreach (var (i, written) in header.Cells.Index())
        {
            var isBlank = written.Length == 0 && records.TrueForAll(record => CellTyping.IsMissing(record[i]));
            var isNumbering =
                written.Length == 0
                && i == 0
                && records.TrueForAll(record => record[0].All(char.IsAsciiDigit))
                && !records.TrueForAll(record => IsYear(record[0]));
            if (isBlank || isNumbering)
                continue;
            var name =
                written.Length > 0 ? written
                : i == 0 ? RowNames
                : throw new TableFormatException(
                    $"column {i + 1} has values but no name. {TitleRemedy} Otherwise name it.",
                    header.Row
                );
            kept.Add(
                (
                    i,
                    names.Add(name)
                        ? name
                        : throw new TableFormatException(
                            $"two columns are named {Words.Quote(name)}. Rename or remove one.",
                            header.Row
                        )
                )
            );
        }

        return kept.Count > 0
            ? kept
            : throw new TableFormatException("no column has a name. Add a header row.", header.Row);
    }

    /// <summary>Units may differ from those that the pipeline assumes, so the user must see them.</summary>
    private static void CheckUnitsRow(List<TextRecord> records, List<(int Index, string Item)> columns)
    {
        var first = records[0];
        var worded = columns.Count(column =>
            !CellTyping.IsMissing(first[column.Index])
            && records.Count > 2
            && records.Skip(1).Take(20).All(record => CellTyping.IsValue(record[column.Index]))
        );
        if (worded > 1 && !first.Cells.Any(CellTyping.IsValue))
            throw new TableFormatException(
                $"{Words.List(first.Cells.Where(cell => cell.Length > 0).Select(Words.Quote))} look like units or a second header. Leave the row out with 'drop_rows: [{first.Row}]'.",
                first.Row
            );
    }
}
