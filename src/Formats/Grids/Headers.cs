using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Grids;

/// <summary>A column that is to be read: its place among a record's cells, and its name.</summary>
internal readonly record struct NamedColumn(int Index, string Name);

/// <summary>
/// Lines a header up with the data below it, and decides which columns are kept and under what names.
/// </summary>
internal static class Headers
{
    public const string TitleRemedy = "If lines come before the header, set 'skip_rows'.";

    /// <summary>
    /// The name given to a first column that has no header, which is how R and pandas write row names.
    /// </summary>
    public const string RowNameColumn = "row_name";

    /// <summary>A byte order mark, the quotes that it hides, and the sign of a comment.</summary>
    private const string AroundRepeatedName = "\uFEFF\"# ";

    /// <summary>The file's own header, with an empty cell put first if the data begin with R's row names.</summary>
    /// <param name="delimiter">Null for a sheet.</param>
    public static TextRecord FromFile(TextRecord header, List<TextRecord> data, Delimiter? delimiter, Reading reading)
    {
        if (delimiter is null)
            return header;
        if (RowNames.LackHeader(header, data, delimiter.Value))
            return header with { Cells = ["", .. header.Cells] };

        RowNames.QuestionExtraCell(header, data, delimiter.Value, reading);
        return header;
    }

    /// <summary>Whether a row is the header again, in any case, and with any sign that began its own file.</summary>
    public static bool IsRepeated(TextRecord header, TextRecord record)
    {
        for (var column = 0; column < Math.Max(header.Width, record.Width); column++)
        {
            if (!Unsigned(record[column]).Equals(Unsigned(header[column]), StringComparison.OrdinalIgnoreCase))
                return false;
        }

        return true;

        static ReadOnlySpan<char> Unsigned(string cell) => cell.AsSpan().Trim(AroundRepeatedName);
    }

    /// <summary>A header made from the setting 'columns', padded to the width of the data.</summary>
    public static TextRecord FromSetting(IReadOnlyList<string> names, List<TextRecord> data, bool isSheet)
    {
        var first = data[0];
        var width = isSheet ? data.Max(record => record.Width) : first.Width;
        if (names.Count > width)
        {
            throw new TableFormatException(
                $"'columns' has {Words.Count(names.Count, "name")}, and the row has {Words.Count(width, "cell")}. "
                    + "Give fewer, or set 'delimiter'.",
                first.Row
            );
        }

        return new TextRecord(first.Row, [.. names, .. Enumerable.Repeat("unused", width - names.Count)]);
    }

    /// <summary>
    /// The columns under a file's own header, less any unnamed ones that are empty or number the rows.
    /// </summary>
    public static List<NamedColumn> ColumnsToKeep(TextRecord header, List<TextRecord> data, GridRange? range)
    {
        CheckIsNotData(header);

        var kept = new List<NamedColumn>();
        var names = new HashSet<string>();
        for (var index = 0; index < header.Width; index++)
        {
            var name = header[index].Length > 0 ? header[index] : NameForUnnamedColumn(index, header, data, range);
            if (name is null)
                continue;

            if (!names.Add(name))
            {
                var message =
                    $"two columns are named {Words.Quote(name)}. Rename or remove one. "
                    + "If tables lie side by side, choose one with 'range'.";
                throw new TableFormatException(message, header.Row);
            }

            kept.Add(new NamedColumn(index, name));
        }

        if (kept.Count == 0)
            throw new TableFormatException("no column has a name. Add a header row.", header.Row);
        return kept;
    }

    private static void CheckIsNotData(TextRecord header)
    {
        var hasNoName = header.Cells.All(cell => CellTyping.IsMissing(cell) || CellTyping.IsValue(cell));
        if (hasNoName && header.Leftmost.Length > 0)
        {
            throw new TableFormatException(
                "the first row holds numbers, not column names. "
                    + "Add a header row, or name the columns with 'columns: [year, ...]'.",
                header.Row
            );
        }
    }

    /// <summary>Null if the column is to be left out.</summary>
    private static string? NameForUnnamedColumn(int index, TextRecord header, List<TextRecord> data, GridRange? range)
    {
        var isEmpty = data.TrueForAll(record => CellTyping.IsMissing(record[index]));
        if (isEmpty)
            return null;

        if (index > 0)
        {
            var place = range is null ? $"{index + 1}" : CellAddress.LettersOf(range.First.Column + index);
            var message = $"column {place} has values but no name. {TitleRemedy} Otherwise name it.";
            throw new TableFormatException(message, header.Row);
        }

        return RowNames.AreRowNumbers(data) ? null : RowNameColumn;
    }
}
