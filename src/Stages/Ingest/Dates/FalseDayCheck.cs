namespace Pipeline.Stages.Ingest.Dates;

/// <summary>Questions the cells of <c>date</c> that are no day: those that cannot be read, and placeholders.</summary>
internal static class FalseDayCheck
{
    private const string Code = "not-a-day";
    private const int LongestMonth = 31;
    private const int LongestYear = 366;

    /// <summary>
    /// A column with no date at all may hold something else, such as a month or a season. It is left to the stage that
    /// needs it, unless its cells are of a known kind.
    /// </summary>
    public static void QuestionUnread(DatedRows rows, List<int> unread, bool hasDates)
    {
        var suspect = hasDates ? unread : unread.FindAll(row => IsTime(rows.Cell(row)!));
        rows.Question(suspect, Code, Describe, FalseDays.Remedy);

        string Describe(int row) => $"is {FalseDays.OfText(rows.Cell(row)!) ?? "not a date"}";
    }

    /// <summary>A date is taken as true if an ordinary date lies near it, or its row's year confirms it.</summary>
    /// <param name="dateInYear">Whether the dates' own years are to be replaced, and so mean nothing.</param>
    public static void QuestionPlaceholders(DatedRows rows, bool dateInYear)
    {
        var isOrdinary = rows.DistinctDates().ToLookup(date => Kind(date) is null);
        var ordinaryByYear = isOrdinary[true].ToLookup(date => date.Year);
        var suspect = isOrdinary[false].Where(date => !HasNeighbour(date, ordinaryByYear)).ToHashSet();
        if (suspect.Count == 0)
            return;

        var found = rows.Where((row, date) => suspect.Contains(date) && !IsConfirmed(date, rows.Years?[row]));
        rows.Question(found, Code, row => $"is {Kind(rows[row]!.Value)}", FalseDays.Remedy);

        string? Kind(DateOnly date) => FalseDays.OfPlaceholder(date) ?? (dateInYear ? null : FalseDays.OfYear(date));
    }

    private static bool IsTime(string cell) => string.IsNullOrWhiteSpace(DayText.Of(cell));

    /// <summary>A year worked out from a placeholder agrees with it, so it confirms only the other dates.</summary>
    private static bool IsConfirmed(DateOnly date, int? year) =>
        date.Year == year && FalseDays.OfPlaceholder(date) is null && year <= FalseDays.LatestYear;

    private static bool HasNeighbour(DateOnly suspect, ILookup<int, DateOnly> ordinaryByYear)
    {
        int[] years = [suspect.Year - 1, suspect.Year, suspect.Year + 1];
        return years.SelectMany(year => ordinaryByYear[year]).Any(ordinary => VouchesFor(ordinary, suspect));
    }

    /// <summary>
    /// A series of summer surveys may well span 1970 without having a survey on its first day. So a placeholder needs a
    /// closer neighbour, or else one on the same day of the year before or after.
    /// </summary>
    private static bool VouchesFor(DateOnly ordinary, DateOnly suspect)
    {
        var daysApart = Math.Abs(ordinary.DayNumber - suspect.DayNumber);
        if (daysApart > LongestYear)
            return false;

        var isAnniversary = ordinary.Month == suspect.Month && ordinary.Day == suspect.Day;
        return daysApart <= LongestMonth || isAnniversary || FalseDays.OfPlaceholder(suspect) is null;
    }
}
