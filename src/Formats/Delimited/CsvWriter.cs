using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Delimited;

/// <summary>Writes CSV that is safe to open in a spreadsheet.</summary>
internal static class CsvWriter
{
    public static void Write(Table table, TextWriter writer)
    {
        WriteLine(writer, table.Columns.Select(column => Escape(column.Name)));
        for (var row = 0; row < table.RowCount; row++)
            WriteLine(writer, table.Columns.Select(column => CellText(column, row)));
    }

    /// <summary>Lines end in LF on every system.</summary>
    private static void WriteLine(TextWriter writer, IEnumerable<string> cells) =>
        writer.Write(string.Join(',', cells) + "\n");

    /// <summary>Only text is escaped, so that a negative number is not taken for a formula.</summary>
    private static string CellText(Column column, int row)
    {
        var text = column.Text(row) ?? "";
        return column.Type == ColumnType.Text ? Escape(text) : text;
    }

    private static string Escape(string text)
    {
        // An apostrophe keeps a spreadsheet from running the text as a formula.
        var looksLikeFormula = text.TrimStart() is ['=' or '+' or '-' or '@', ..];
        if (looksLikeFormula)
            text = "'" + text;

        var needsQuotes = text.Any(character => character is ',' or ';' or '"' or '\r' or '\n' or '\t');
        if (!needsQuotes)
            return text;

        var withQuotesDoubled = text.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{withQuotesDoubled}\"";
    }
}
