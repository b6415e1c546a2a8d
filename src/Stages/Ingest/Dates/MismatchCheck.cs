using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest.Dates;

/// <summary>Questions a date that contradicts its row's <c>year</c>, <c>month</c> or <c>day</c>.</summary>
internal static class MismatchCheck
{
    private const string Code = "date-mismatch";
    private const string Remedy = "Correct whichever is wrong.";

    /// <summary>A date up to the end of this month may always belong to a run that began the year before.</summary>
    private const int March = 3;

    /// <summary>A later date may too, if it follows within this many days of another date of that run.</summary>
    private const int LongestGapInRun = 92;

    private const int October = 10;
    private const int YearsInCentury = 100;

    public static void QuestionYears(DatedRows rows)
    {
        if (rows.Years is not { } years)
            return;

        var inOtherYears = rows.Where((row, date) => years[row] is { } year && YearsAfter(year, date) != 0);
        var inRuns = inOtherYears
            .Where(row => YearsAfter(years[row]!.Value, rows[row]!.Value) == 1)
            .GroupBy(row => years[row])
            .SelectMany(run => RowsThatContinueRun(run, rows));
        rows.Question(
            [.. inOtherYears.Except(inRuns).Except(AutumnUnderNextYear(rows, years))],
            Code,
            row => $"is in {rows[row]!.Value.Year}, but the row's 'year' is {years[row]}",
            $"{Remedy} A run that crosses New Year belongs to the year in which it began."
        );
    }

    public static void QuestionMonths(DatedRows rows)
    {
        if (CalendarColumns.Months(rows.Table) is not { } months)
            return;

        var found = rows.Where((row, date) => months[row] is { } month && month != date.Month);
        var remedy = $"{Remedy} If day and month are swapped, check 'date_format'.";
        rows.Question(found, Code, row => Describe(rows, row, CalendarColumns.MonthName), remedy);
    }

    /// <summary>
    /// A column <c>day</c> may also number the surveys, or the days since the first. So it is held against the dates
    /// only if it stands beside a month, or at least half of its cells agree with them.
    /// </summary>
    public static void QuestionDays(DatedRows rows)
    {
        if (CalendarColumns.Days(rows.Table) is not { } days)
            return;

        var compared = rows.Where((row, _) => days[row] is not null);
        var found = compared.FindAll(row => !IsDayOf(rows[row]!.Value, days[row]!.Value));
        var isCalendarDay = rows.Table.Find(CalendarColumns.MonthName) is not null || 2 * found.Count <= compared.Count;
        if (isCalendarDay)
            rows.Question(found, Code, row => Describe(rows, row, CalendarColumns.DayName), Remedy);
    }

    /// <summary>A winter run may be listed under the year in which it ends, if all the autumn's rows are.</summary>
    private static List<int> AutumnUnderNextYear(DatedRows rows, IReadOnlyList<int?> years)
    {
        var autumn = rows.Where((row, date) => years[row] is not null && date.Month >= October);
        var hasWinter = rows.Where((_, date) => date.Month <= March).Count > 0;
        var isConsistent = autumn.TrueForAll(row => years[row] == rows[row]!.Value.Year + 1);

        // One such row is as likely a slip as a convention.
        return hasWinter && isConsistent && autumn.Count > 1 ? autumn : [];
    }

    /// <summary>A year of two digits is compared with the last two of the date's.</summary>
    private static int YearsAfter(int year, DateOnly date) =>
        year < YearsInCentury ? (date.Year + YearsInCentury - year) % YearsInCentury : date.Year - year;

    /// <param name="run">Rows of one year whose dates are in the next.</param>
    private static IEnumerable<int> RowsThatContinueRun(IEnumerable<int> run, DatedRows rows)
    {
        DateOnly? previous = null;
        foreach (var row in run.OrderBy(row => rows[row]))
        {
            var date = rows[row]!.Value;
            var continues = date.Month <= March || date.DayNumber - previous?.DayNumber <= LongestGapInRun;
            if (!continues)
                yield break;

            previous = date;
            yield return row;
        }
    }

    /// <summary>The day may be of the month or of the year, and may count on past New Year.</summary>
    private static bool IsDayOf(DateOnly date, int day)
    {
        if (day == date.Day || day == date.DayOfYear)
            return true;
        return date.Year > 1 && day == new DateOnly(date.Year - 1, 12, 31).DayOfYear + date.DayOfYear;
    }

    private static string Describe(DatedRows rows, int row, string column)
    {
        var cell = rows.Table.Find(column)!.Text(row)!;
        return $"is {rows[row]:d MMMM yyyy}, but the row's '{column}' is {Words.Quote(cell)}";
    }
}
