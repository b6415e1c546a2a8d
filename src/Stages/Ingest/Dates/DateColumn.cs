using System.Globalization;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest.Dates;

/// <summary>
/// Turns the column <c>date</c> into dates, with the column <c>year</c> where a date has none. If a cell is no date,
/// the column stays text, so that the stage that needs the dates can name that cell.
/// </summary>
internal static class DateColumn
{
    public const string Name = "date";
    public const string YearName = "year";

    /// <param name="detected">Receives the format that was used.</param>
    public static Table Read(
        Table table,
        IngestSettings settings,
        Dictionary<string, string> detected,
        Action<Finding> report
    )
    {
        var column = ColumnToRead(table, settings);
        if (column is null)
            return table;

        var cells = new DateCells(table, column);
        if (cells.FilledRows.Count == 0)
            return table;

        var format = settings.DateFormat ?? FormatDetection.Detect(cells, settings.DateInYear, report);
        var dates = ReadDates(cells, format, settings.DateInYear);
        detected["date_format"] = Member.ChoiceName(format);

        var unreadRows = cells.FilledRows.FindAll(row => dates[row] is null);
        if (unreadRows.Count == 0)
            return table.WithReplaced(Column.OfDates(Name, dates));

        RefuseMissingYears(cells, unreadRows, format);
        var texts = dates.Select((date, row) => IsoText(date) ?? cells.Text(row));
        return table.WithReplaced(Column.OfText(Name, texts));
    }

    /// <summary>Null if there is nothing to do: the table has no such column, or it holds dates already.</summary>
    private static Column? ColumnToRead(Table table, IngestSettings settings)
    {
        if (settings.DateInYear)
        {
            var dates = table.Require(Name, "date_in_year");
            table.Require(YearName, "date_in_year");
            return dates;
        }

        var column = settings.DateFormat is null ? table.Find(Name) : table.Require(Name, "date_format");
        return column?.Type == ColumnType.Date ? null : column;
    }

    private static DateOnly?[] ReadDates(DateCells cells, DateFormat format, bool dateInYear)
    {
        var dates = new DateOnly?[cells.Count];
        foreach (var row in cells.FilledRows)
        {
            var date = cells.Read(row, format);
            dates[row] = dateInYear && date is not null ? MovedToRowsYear(date.Value, cells, row) : date;
        }

        return dates;
    }

    private static DateOnly MovedToRowsYear(DateOnly date, DateCells cells, int row)
    {
        var year = cells.Year(row);
        if (year is null || date.Day > DateTime.DaysInMonth(year.Value, date.Month))
            throw cells.Fault(row, "this row's year is missing, or has no such day. Correct it.");

        return new DateOnly(year.Value, date.Month, date.Day);
    }

    /// <summary>Refuses the first cell that would be a date if its row had a year.</summary>
    private static void RefuseMissingYears(DateCells cells, List<int> unreadRows, DateFormat format)
    {
        var remedy = cells.HasYears
            ? "Fill in this row's 'year'."
            : "Add a column 'year', or give one that name with 'rename' or 'add'.";
        foreach (var row in unreadRows)
        {
            if (cells.Year(row) is null && cells.ReadInAnyYear(row, format) is not null)
                throw cells.Fault(row, $"{Words.Quote(cells.Text(row)!)} has no year. {remedy}");
        }
    }

    private static string? IsoText(DateOnly? date) => date?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
}
