using System.Text;
using System.Text.Json.Nodes;
using Pipeline.Formats.Delimited;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Terminal;

internal static class TableView
{
    private const int MostRows = 1000;

    public static void Print(Table table, string format)
    {
        if (format == "json")
        {
            Screen.Json(
                Enumerable
                    .Range(0, table.RowCount)
                    .Select(row => new JsonObject(
                        table.Columns.Select(column => KeyValuePair.Create(column.Name, ToJson(column, row)))
                    ))
            );
        }
        else if (format == "csv")
        {
            using var writer = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false));
            CsvWriter.Write(table, writer);
        }
        else
        {
            PrintGrid(table);
        }
    }

    private static JsonNode? ToJson(Column column, int row) =>
        column[row] switch
        {
            null => null,
            long integer => integer,
            double number when double.IsFinite(number) => number,
            bool flag => flag,
            _ => column.Text(row),
        };

    private static void PrintGrid(Table table)
    {
        Screen.Grid(
            [.. table.Columns.Select(column => column.Name)],
            Enumerable
                .Range(0, Math.Min(table.RowCount, MostRows))
                .Select(row =>
                    table
                        .Columns.Select(column =>
                            column[row] is double number ? Words.Number(number, 5) : column.Text(row)
                        )
                        .ToArray()
                ),
            i => table.Columns[i].Type is ColumnType.Integer or ColumnType.Number
        );
        if (table.RowCount > MostRows)
            Screen.Line($"and {Words.Count(table.RowCount - MostRows, "more row")}. Use --format csv for all.");
    }
}
