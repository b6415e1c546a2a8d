using System.Globalization;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Support;

/// <summary>A table's row, read by column name.</summary>
internal readonly record struct Row(Table Table, int Index)
{
    public double this[string column] =>
        Cell(column) is { } cell ? Convert.ToDouble(cell, CultureInfo.InvariantCulture) : double.NaN;

    public object Cell(string column) => Table.Find(column)[Index];

    public string Text(string column) => Table.Find(column).Text(Index);
}

internal static class TableRows
{
    public static Row[] Rows(this Table table) =>
        [.. Enumerable.Range(0, table.RowCount).Select(i => new Row(table, i))];

    public static double[] Numbers(this Table table, string column) => [.. table.Rows().Select(row => row[column])];

    public static string[] Texts(this Table table, string column) => [.. table.Rows().Select(row => row.Text(column))];
}
