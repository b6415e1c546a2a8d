using System.Globalization;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest;

/// <summary>
/// Reads and changes a table that came from a file. Each change keeps the table's origin, so that a later message can
/// still name the file's own row and header.
/// </summary>
internal static class IngestedTable
{
    /// <summary>The column that a setting names, whether by its plain name or as the file spells it.</summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public static Column Require(this Table table, string name, string setting)
    {
        var column = table.FindNamed(name);
        if (column is not null)
            return column;

        var suggestion = Words.Suggest(name, table.Columns.Select(known => known.Name));
        throw new InputException(
            Place.InSetting(setting),
            $"the table has no column {Words.Quote(name)}. {suggestion}"
        );
    }

    /// <summary>The same, or null if there is no such column.</summary>
    public static Column? FindNamed(this Table table, string name) =>
        table.Find(name) ?? table.Find(TableTidying.PlainName(name));

    public static List<Column> RequireAll(this Table table, IEnumerable<string> names, string setting) =>
        [.. names.Select(name => table.Require(name, setting))];

    public static IEnumerable<int> RowIndices(this Table table) => Enumerable.Range(0, table.RowCount);

    /// <summary>One row's cells in these columns, as they were typed, as one text.</summary>
    public static string JoinCells(this List<Column> columns, int row, string separator) =>
        string.Join(separator, columns.Select(column => column.Label(row)));

    /// <summary>A cell as a number, or null if it is empty.</summary>
    /// <param name="use">What is to be done with the number, as in "scaled".</param>
    /// <exception cref="InputException">The cell holds something else.</exception>
    public static double? NumberAt(this Table table, Column column, int row, string use)
    {
        var text = column.Text(row);
        if (text is null)
            return null;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return number;

        var message = $"{Words.Quote(text)} is not a number, so it cannot be {use}. Correct the value.";
        throw table.FaultAt(row, column.Name, message);
    }

    public static Table WithColumns(this Table table, IEnumerable<Column> columns) =>
        new(columns) { Origin = table.Origin };

    /// <summary>The table with this column in place of the one of the same name.</summary>
    public static Table WithReplaced(this Table table, Column column) =>
        table.WithColumns(table.Columns.Select(old => old.Name == column.Name ? column : old));

    /// <summary>A table of these rows, in this order.</summary>
    public static Table WithRows(this Table table, List<int> rows)
    {
        var origin = table.Origin!;
        return new Table(table.Columns.Select(column => column.Take(rows)))
        {
            Origin = TableOrigin.Of(origin.Setting, rows.ConvertAll(origin.FileRow), origin.Headers),
        };
    }

    /// <summary>Where a cell is in the file, or a whole column if <paramref name="row"/> is null.</summary>
    public static Place PlaceOf(this Table table, int? row, string column)
    {
        var origin = table.Origin!;
        int? fileRow = row is null ? null : origin.FileRow(row.Value);
        return Place.InFile(IngestStage.FileSetting, fileRow, origin.Headers.GetValueOrDefault(column, column));
    }

    public static InputException FaultAt(this Table table, int row, string column, string message) =>
        new(table.PlaceOf(row, column), message);
}
