using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Grids;

/// <summary>Makes a table of typed columns from rows of text, whether a text file or a sheet held them.</summary>
internal static class GridReader
{
    /// <summary>How many rows below the first are looked at, to see whether a column holds values.</summary>
    private const int RowsSampledForUnits = 20;

    /// <summary>With fewer rows than this below it, a first row of words is not suspected of being units.</summary>
    private const int FewestRowsBelowUnits = 2;

    /// <param name="delimiter">Null for a sheet, whose rows may end early.</param>
    public static FileTable Read(List<TextRecord> records, Dialect dialect, Delimiter? delimiter, Reading reading)
    {
        var isSheet = delimiter is null;
        var body = Surroundings.Strip(records, dialect, isSheet, reading);
        var headerRowCount = dialect.Columns is null ? 1 : 0;
        if (body.Count <= headerRowCount)
            throw new TableFormatException("the file has no rows of data. It needs a header and at least one row.");

        var data = body[headerRowCount..];
        var header = dialect.Columns is null
            ? Headers.FromFile(body[0], data, delimiter, reading)
            : Headers.FromSetting(dialect.Columns, data, isSheet);
        TableLimits.CheckSize(data.Count, header.Width);
        CheckWidths(header, data, mayEndEarly: isSheet);

        var columns = dialect.Columns is null
            ? Headers.ColumnsToKeep(header, data, dialect.Range)
            : [.. dialect.Columns.Select((name, index) => new NamedColumn(index, name))];
        CheckForUnitsRow(data, columns);

        var missing = dialect.Missing.ToHashSet();
        var fileRows = data.ConvertAll(record => record.Row);
        var texts = columns.ConvertAll(column => new TextColumn(
            WithPlainLineEnds(column.Name),
            CellsOf(column, data, missing),
            fileRows
        ));
        var marks = DecimalMarks.Detect(texts, dialect.DecimalMark, delimiter, reading);
        texts = [.. texts.Zip(marks, (text, mark) => MissingCodes.Remove(text, mark, dialect.Missing))];
        reading.Detected["header_row"] = dialect.Columns is null ? $"{header.Row}" : "none";
        return new FileTable(new Table(texts.Zip(marks, CellTyping.ToColumn)), fileRows)
        {
            FileColumns = columns.ConvertAll(column => column.Index),
        };
    }

    /// <summary>A column's cells, with null for each that is written as a missing value.</summary>
    private static string?[] CellsOf(NamedColumn column, List<TextRecord> data, HashSet<string> alsoMissing)
    {
        var cells = new string?[data.Count];
        for (var row = 0; row < cells.Length; row++)
        {
            var cell = data[row][column.Index];
            var isMissing = CellTyping.IsMissing(cell) || alsoMissing.Contains(cell);
            cells[row] = isMissing ? null : WithPlainLineEnds(cell);
        }

        return cells;
    }

    /// <summary>A line break within a cell is LF, whichever system saved the file.</summary>
    private static string WithPlainLineEnds(string cell)
    {
        if (!cell.Contains('\r', StringComparison.Ordinal))
            return cell;

        return cell.Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
    }

    /// <summary>Refuses a row that stops short of the header's last name, or has content beyond the header.</summary>
    private static void CheckWidths(TextRecord header, List<TextRecord> data, bool mayEndEarly)
    {
        var namedWidth = Array.FindLastIndex(header.Cells, cell => cell.Length > 0) + 1;
        var misfit = data.Find(record => IsTooShort(record) || IsTooLong(record));
        if (misfit is null)
            return;

        // If the very first row does not fit, what was taken for the header may be a title.
        var advice = misfit == data[0] ? $"{Headers.TitleRemedy} Otherwise check" : "Check";
        throw new TableFormatException(
            $"the row has {Words.Count(misfit.Width, "cell")}, and row {header.Row} has {namedWidth}. "
                + $"{advice} for a missing or stray separator or a cell beside the table, "
                + $"or leave the row out with 'drop_rows: [{misfit.Row}]'.",
            misfit.Row
        );

        bool IsTooShort(TextRecord record) => record.Width < namedWidth && !mayEndEarly;

        bool IsTooLong(TextRecord record) =>
            record.Width > header.Width && record.Cells.AsSpan(header.Width).ContainsAnyExcept("");
    }

    /// <summary>
    /// Refuses a first row that has only words, where several columns have values below it. It is not dropped in
    /// silence, because its units may differ from those that the pipeline assumes.
    /// </summary>
    private static void CheckForUnitsRow(List<TextRecord> data, List<NamedColumn> columns)
    {
        var first = data[0];
        var below = data.Skip(1).Take(RowsSampledForUnits).ToList();
        if (first.HasValue || below.Count < FewestRowsBelowUnits)
            return;
        if (columns.Count(HasWordAboveValues) <= 1)
            return;

        var words = Words.List(first.Cells.Where(cell => cell.Length > 0).Select(Words.Quote));
        throw new TableFormatException(
            $"{words} look like units or a second header. Leave the row out with 'drop_rows: [{first.Row}]'.",
            first.Row
        );

        bool HasWordAboveValues(NamedColumn column) =>
            !CellTyping.IsMissing(first[column.Index])
            && below.TrueForAll(record => CellTyping.IsValue(record[column.Index]));
    }
}
