namespace Pipeline.Stages.Ingest.Dates;

/// <summary>
/// Questions a date that took its year from the column <c>year</c>, where a run seems to cross New Year. Its January
/// is then put before its December, nearly a year too early.
/// </summary>
internal static class NewYearCheck
{
    private const int March = 3;
    private const int May = 5;
    private const int July = 7;
    private const int October = 10;

    /// <param name="tookItsYear">Whether a row's date has the year of the column, and not one of its own.</param>
    public static void Question(DatedRows rows, Func<int, bool> tookItsYear)
    {
        var found = rows.Where((row, date) => row > 0 && StepsBack(rows[row - 1], date) && tookItsYear(row));
        if (found.Count == 0)
            return;

        // A year with dates in early summer as well is a calendar year, and a new stream may begin at any row.
        var inSummer = rows.Where((_, date) => date.Month is >= May and <= July);
        var calendarYears = inSummer.Select(row => rows[row]!.Value.Year).ToHashSet();
        rows.Question(
            found.FindAll(row => !calendarYears.Contains(rows[row]!.Value.Year)),
            "new-year",
            row => $"is read as {rows[row]:d MMMM yyyy}, but the row before it is {rows[row - 1]:d MMMM yyyy}",
            "If the run crosses New Year, write whole dates, each with its own year."
        );
    }

    private static bool StepsBack(DateOnly? previous, DateOnly date) =>
        previous?.Year == date.Year && previous.Value.Month >= October && date.Month <= March;
}
