using Pipeline.Plugins.Escapement.Streams.Model;

namespace Pipeline.Plugins.Escapement.Streams.Inputs;

/// <summary>A row of the counts that holds a count, and its place in the table.</summary>
internal sealed record CountedRow(int Number, StreamCountRow Cells)
{
    public Stock Stock { get; } = new(Cells.Stream, Cells.Species);

    public DateOnly Date => Cells.Date;

    public double Fish => Cells.Count < DevianceErrors.ZeroBelow ? 0 : Cells.Count!.Value;
}

/// <summary>A survey placed in its run.</summary>
/// <param name="Year">The run's year.</param>
/// <param name="Day">Counted from the first of January of that year, so it may be over 365 or under 1.</param>
internal sealed record DatedRow(CountedRow Row, int Year, int Day)
{
    /// <summary>The same survey, with its run named by a year that is so much later.</summary>
    public DatedRow Renamed(int years) => Of(Row, Year + years);

    public static DatedRow Of(CountedRow row, int year) =>
        new(row, year, row.Date.DayNumber - new DateOnly(year, 1, 1).DayNumber + 1);
}

/// <summary>
/// Decides which run each survey of one species belongs to. A stock's year is centred on the day when it is usually
/// counted, so a run is never split at New Year, and no window is needed.
/// </summary>
internal static class RunCalendar
{
    /// <summary>A stock that is counted within so many days of its species is part of the same season.</summary>
    private const int SameSeason = 90;

    /// <summary>Names each run by the year that holds the usual survey day of its season.</summary>
    /// <param name="rows">Those of one species.</param>
    public static List<DatedRow> Place(IReadOnlyList<CountedRow> rows)
    {
        var speciesCentre = YearCircle.Median(DaysWithFish(rows));
        var placed = new List<DatedRow>();
        foreach (var stock in rows.GroupBy(row => row.Stock))
        {
            // The species' day breaks a tie. Measuring from it keeps the years of one season's stocks in step.
            var ownCentre = YearCircle.Median([.. DaysWithFish([.. stock]), speciesCentre]);
            var offset = YearCircle.Offset(ownCentre, speciesCentre);
            var centre = Math.Abs(offset) <= SameSeason ? speciesCentre + offset : ownCentre;
            placed.AddRange(stock.Select(row => DatedRow.Of(row, YearCentredOn(centre, row.Date))));
        }

        return placed;
    }

    /// <summary>
    /// Follows the column <c>year</c> if it names winter runs by their other year, as when it lists January's surveys
    /// under the year before. A column that only repeats the dates' years changes nothing.
    /// </summary>
    /// <param name="placed">Those of one species, without its stray dates.</param>
    public static List<DatedRow> NameYears(List<DatedRow> placed)
    {
        var usualDay = placed.Average(survey => survey.Day);
        if (usualDay is > SameSeason and < YearCircle.Days - SameSeason)
            return placed;

        var renamed = placed.ConvertAll(survey => survey.Renamed(usualDay <= SameSeason ? -1 : 1));
        var offCalendar = renamed.FindAll(survey => survey.Row.Date.Year != survey.Year);
        var agreeing = offCalendar.Count(survey => survey.Row.Cells.Year == survey.Year);
        return 2 * agreeing > offCalendar.Count ? renamed : placed;
    }

    /// <summary>The year whose day <paramref name="centre"/> is nearest to the date.</summary>
    private static int YearCentredOn(int centre, DateOnly date) =>
        date.AddDays(YearCircle.Days / 2 - (centre - 1)).Year;

    /// <summary>A survey that saw no fish says little of when they come, so it counts only if none saw any.</summary>
    private static IEnumerable<int> DaysWithFish(IReadOnlyList<CountedRow> rows)
    {
        var anySawFish = rows.Any(row => row.Fish > 0);
        return rows.Where(row => row.Fish > 0 || !anySawFish).Select(row => row.Date.DayOfYear);
    }
}
