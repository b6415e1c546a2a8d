using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Storage;

/// <summary>
/// A table's first rows, as the report prints them. The cache keeps these so that a cached run need not open Parquet.
/// </summary>
/// <param name="Rows">The number of rows in the whole table.</param>
/// <param name="Columns">Each column's name, followed by its cells.</param>
internal sealed record ShownTable(
    string Name,
    string Description,
    bool IsDiagnostic,
    int Rows,
    IReadOnlyList<string[]> Columns
)
{
    private const int MostRows = 500;
    private const int MostColumns = 60;
    private const int SignificantDigits = 3;

    /// <summary>Numbers this large get one more digit, which a log likelihood in the thousands needs.</summary>
    private const double LargeNumber = 1000;

    public static ShownTable Of(Output output, Table table)
    {
        var rows = Math.Min(MostRows, table.RowCount);
        var columns = table.Columns.Take(MostColumns).Select(column => NameAndCells(column, rows));
        var isDiagnostic = output.ShownIn == Section.Diagnostics;
        return new ShownTable(output.Name, output.Description, isDiagnostic, table.RowCount, [.. columns]);
    }

    private static string[] NameAndCells(Column column, int rows)
    {
        var texts = new List<string>(rows + 1) { column.Name };
        for (var row = 0; row < rows; row++)
            texts.Add(Cell(column, row));
        return [.. texts];
    }

    private static string Cell(Column column, int row)
    {
        if (column[row] is not double number)
            return column.Text(row) ?? "";

        var digits = Math.Abs(number) >= LargeNumber ? SignificantDigits + 1 : SignificantDigits;
        return Words.Number(number, digits);
    }
}
