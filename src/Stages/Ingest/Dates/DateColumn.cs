using System.Globalization;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest.Dates;

/// <summary>
/// Turns the column <c>date</c> into dates, with the column <c>year</c> where a date has none. If a cell is no date,
/// the column stays text, so that the stage that needs the dates can refuse that cell. A doubtful date stays as it is,
/// with a warning.
/// </summary>
internal static class DateColumn
{
    public const string Name = "date";

    /// <param name="reading">Receives the format that was used.</param>
    public static Table Read(Table table, IngestSettings settings, Reading reading, Action<Finding> report)
    {
        var column = FindColumn(table, settings);
        if (column is null)
            return table;

        if (column.Type == ColumnType.Date && !settings.DateInYear)
        {
            var rows = new DatedRows(table, column.Cells<DateOnly?>().ToArray(), report);
            FalseDayCheck.QuestionPlaceholders(rows, dateInYear: false);
            QuestionDoubtfulDates(rows);
            return table;
        }

        var cells = new DateCells(table, column);
        if (cells.FilledRows.Count == 0)
            return table;

        var format = settings.DateFormat
            ?? FormatDetection.Detect(cells, settings.DateInYear, reading.CountsFrom1904, report);
        reading.Detected["date_format"] = Member.ChoiceName(format);
        NoteUtc(table, cells, report);
        return table.WithReplaced(ReadCells(table, cells, format, settings.DateInYear, report));
    }

    /// <summary>Null if the table has no such column, and no setting needs one.</summary>
    private static Column? FindColumn(Table table, IngestSettings settings)
    {
        if (settings.DateInYear)
        {
            var dates = table.Require(Name, "date_in_year");
            table.Require(CalendarColumns.YearName, "date_in_year");
            return dates;
        }

        return settings.DateFormat is null ? table.Find(Name) : table.Require(Name, "date_format");
    }

    private static Column ReadCells(
        Table table,
        DateCells cells,
        DateFormat format,
        bool dateInYear,
        Action<Finding> report
    )
    {
        var dates = new DateOnly?[cells.Count];
        foreach (var row in cells.FilledRows)
            dates[row] = cells.Read(row, format);

        var unreadRows = cells.FilledRows.FindAll(row => dates[row] is null);
        RefuseMissingYears(cells, unreadRows, format);

        // A placeholder can be known only by its own year, so it is looked for before that is replaced.
        var rows = new DatedRows(table, dates, report);
        FalseDayCheck.QuestionUnread(rows, unreadRows, hasDates: unreadRows.Count < cells.FilledRows.Count);
        FalseDayCheck.QuestionPlaceholders(rows, dateInYear);
        if (dateInYear)
            MoveToRowsYears(dates, cells);

        QuestionDoubtfulDates(rows);
        NewYearCheck.Question(rows, row => dateInYear || cells.LacksYear(row, format));
        if (unreadRows.Count == 0)
            return Column.OfDates(Name, dates);
        return Column.OfText(Name, dates.Select((date, row) => IsoText(date) ?? cells.Text(row)));
    }

    private static void QuestionDoubtfulDates(DatedRows rows)
    {
        MismatchCheck.QuestionYears(rows);
        DistantDateCheck.Question(rows);
        MismatchCheck.QuestionMonths(rows);
        MismatchCheck.QuestionDays(rows);
    }

    private static void NoteUtc(Table table, DateCells cells, Action<Finding> report)
    {
        var index = cells.FilledRows.FindIndex(cells.HasUtcTime);
        if (index < 0)
            return;

        var row = cells.FilledRows[index];
        var message =
            $"{Words.Quote(cells.Text(row)!)} is in UTC, and each date is taken as it is written. "
            + "If the day was another where the data were taken, write the dates in local time.";
        report(Finding.Note("utc-dates", message, table.PlaceOf(row, Name)));
    }

    private static void MoveToRowsYears(DateOnly?[] dates, DateCells cells)
    {
        foreach (var row in cells.FilledRows)
        {
            if (dates[row] is { } date)
                dates[row] = MovedToRowsYear(date, cells, row);
        }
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
