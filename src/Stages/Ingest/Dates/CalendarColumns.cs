using System.Globalization;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Ingest.Dates;

/// <summary>
/// Reads the columns <c>year</c>, <c>month</c> and <c>day</c>. The result is null if the table has no such column, and
/// a row's value is null if its cell is empty or could not be one.
/// </summary>
internal static class CalendarColumns
{
    public const string YearName = "year";
    public const string MonthName = "month";
    public const string DayName = "day";

    /// <summary>A day of the year may run on into the next year, and the calendar ends in 9999.</summary>
    private const int LatestYear = 9990;

    private const int December = 12;

    public static int?[]? Years(Table table) => Read(table.Find(YearName), LatestYear, ParseNumber);

    public static int?[]? Months(Table table) => Read(table.Find(MonthName), December, ParseMonth);

    public static int?[]? Days(Table table) => Read(table.Find(DayName), NumberedDate.LastDayOfYear, ParseNumber);

    private static int?[]? Read(Column? column, int largest, Func<string?, double> parse)
    {
        if (column is null)
            return null;

        var isNumeric = column.Type is ColumnType.Integer or ColumnType.Number;
        var numbers = isNumeric
            ? column.ToNumbers()!
            : [.. Enumerable.Range(0, column.Length).Select(column.Text).Select(parse)];
        return Array.ConvertAll(numbers, number => number >= 1 && number <= largest ? (int?)number : null);
    }

    private static double ParseNumber(string? text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    private static double ParseMonth(string? text) =>
        WrittenDate.MonthNamed(text?.TrimEnd('.') ?? "") ?? ParseNumber(text);
}
