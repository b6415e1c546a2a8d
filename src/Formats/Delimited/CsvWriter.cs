using System.Globalization;
using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Delimited;

/// <summary>Writes CSV, either for a spreadsheet or for another program.</summary>
internal static class CsvWriter
{
    /// <summary>No text in this file can run as a formula when a spreadsheet opens it.</summary>
    public static void Write(Table table, TextWriter writer) => Write(table, writer, SafeText, CellForSpreadsheet);

    /// <summary>R and Python read every value of this file back as it is, and a missing one is NA.</summary>
    public static void WriteExactly(Table table, TextWriter writer) => Write(table, writer, Quoted, ExactCell);

    private static void Write(
        Table table,
        TextWriter writer,
        Func<string, string> header,
        Func<Column, int, string> cell
    )
    {
        WriteLine(writer, table.Columns.Select(column => header(column.Name)));
        for (var row = 0; row < table.RowCount; row++)
            WriteLine(writer, table.Columns.Select(column => cell(column, row)));
    }

    /// <summary>Lines end in LF on every system.</summary>
    private static void WriteLine(TextWriter writer, IEnumerable<string> cells) =>
        writer.Write(string.Join(',', cells) + "\n");

    /// <summary>Only text is escaped, so that a negative number is not taken for a formula.</summary>
    private static string CellForSpreadsheet(Column column, int row)
    {
        var text = column.Text(row) ?? "";
        return column.Type == ColumnType.Text ? SafeText(text) : text;
    }

    /// <summary>An empty line would be skipped, so a missing value is written even where it is the only cell.</summary>
    private static string ExactCell(Column column, int row) =>
        column[row] switch
        {
            null => "NA",
            bool flag => flag ? "TRUE" : "FALSE",
            string text => Quoted(text),
            double number when double.IsFinite(number) => AsTyped(column, row, number) ?? ExactNumber(number),
            _ => column.Text(row)!,
        };

    /// <summary>A name such as 12.10 keeps its last zero. Null if it was not typed as R would read it.</summary>
    private static string? AsTyped(Column column, int row, double number)
    {
        var typed = column.Spelling(row);
        var isPlain = double.TryParse(typed, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isPlain && value == number ? typed : null;
    }

    /// <summary>
    /// R's parser does not always round correctly, so 16 digits that only just single out a number may give its
    /// neighbour. Seventeen leave it room.
    /// </summary>
    private static string ExactNumber(double number)
    {
        var brief = number.ToString("G15", CultureInfo.InvariantCulture);
        var isEnough = double.Parse(brief, CultureInfo.InvariantCulture) == number;
        return isEnough ? brief : number.ToString("G17", CultureInfo.InvariantCulture);
    }

    /// <summary>An apostrophe keeps a spreadsheet from running the text as a formula.</summary>
    private static string SafeText(string text)
    {
        var looksLikeFormula = text.TrimStart() is ['=' or '+' or '-' or '@', ..];
        return Quoted(looksLikeFormula ? "'" + text : text);
    }

    private static string Quoted(string text)
    {
        var needsQuotes = text.Any(character => character is ',' or ';' or '"' or '\r' or '\n' or '\t');
        if (!needsQuotes)
            return text;

        var withQuotesDoubled = text.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{withQuotesDoubled}\"";
    }
}
