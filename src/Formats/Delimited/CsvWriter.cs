using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Delimited;

/// <summary>Writes CSV that is safe to open in a spreadsheet.</summary>
internal static class CsvWriter
{
    public static void Write(Table table, TextWriter writer)
    {
        writer.Write(string.Join(',', table.Columns.Select(column => Escape(column.Name))) + "\n");
        for (var row = 0; row < table.RowCount; row++)
        {
            var cells = table.Columns.Select(column =>
                column.Type == ColumnType.Text ? Escape(column.Text(row) ?? "") : column.Text(row)
            );
            writer.Write(string.Join(',', cells) + "\n");
        }
    }

    /// <summary>An apostrophe keeps text that looks like a formula from being run as one.</summary>
    private static string Escape(string text)
    {
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = "'" + text;
        return !text.Any(c => c is ',' or ';' or '"' or '\r' or '\n' or '\t')
            ? text
            : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
