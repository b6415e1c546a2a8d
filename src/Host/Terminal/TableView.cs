using System.Text;
using System.Text.Json.Nodes;
using Pipeline.Formats.Delimited;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Terminal;

/// <summary>Prints a table in one of the formats that <c>--format</c> names.</summary>
internal static class TableView
{
    public const string Grid = "table";
    public const string Csv = "csv";
    public const string Json = "json";

    private const int MostGridRows = 1000;
    private const int GridDigits = 5;

    public static void Print(Table table, string format)
    {
        if (format == Json)
            PrintJson(table);
        else if (format == Csv)
            PrintCsv(WithNamesApart(table));
        else
            PrintGrid(WithNamesApart(table));
    }

    /// <summary>Shows a column as it was typed if its values would merge names such as 12.1 and 12.10.</summary>
    private static Table WithNamesApart(Table table) =>
        new(table.Columns.Select(column => ValuesMergeNames(column) ? column.AsLabels() : column));

    private static bool ValuesMergeNames(Column column)
    {
        if (!column.HasSpellings)
            return false;

        var rows = Enumerable.Range(0, column.Length).DistinctBy(column.Label).ToList();
        var hasSignedNumber = rows.Exists(row => column.Label(row) is ['-' or '+', ..]);
        return !hasSignedNumber && rows.DistinctBy(column.Text).Count() < rows.Count;
    }

    private static void PrintJson(Table table) =>
        Screen.Json(Enumerable.Range(0, table.RowCount).Select(row => JsonRow(table, row)));

    private static JsonObject JsonRow(Table table, int row)
    {
        var json = new JsonObject();
        foreach (var column in table.Columns)
            json.Add(column.Name, JsonCell(column, row));
        return json;
    }

    /// <summary>What JSON has no type for, such as a date or an infinity, is given as text.</summary>
    private static JsonNode? JsonCell(Column column, int row) =>
        column[row] switch
        {
            null => null,
            long integer => integer,
            double number when double.IsFinite(number) => number,
            bool flag => flag,
            _ => column.Text(row),
        };

    private static void PrintCsv(Table table)
    {
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var writer = new StreamWriter(Console.OpenStandardOutput(), encoding);
        CsvWriter.Write(table, writer);
    }

    private static void PrintGrid(Table table)
    {
        var grid = new TextGrid([.. table.Columns.Select(GridColumnOf)]);
        var shownRows = Math.Min(table.RowCount, MostGridRows);
        for (var row = 0; row < shownRows; row++)
            grid.AddRow([.. table.Columns.Select(column => GridCell(column, row))]);
        grid.Print();

        var unlisted = table.RowCount - shownRows;
        if (unlisted > 0)
            Screen.Line($"and {Words.Count(unlisted, "more row")}. Use --format csv for all.");
    }

    private static GridColumn GridColumnOf(Column column) =>
        new(column.Name, IsNumber: column.Type is ColumnType.Integer or ColumnType.Number);

    private static string? GridCell(Column column, int row) =>
        column[row] is double number ? Words.Number(number, GridDigits) : column.Text(row);
}
