using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Streams.Inputs;

/// <summary>Places each count in its run. One with a stray date is reported and left out, and stops no other.</summary>
internal static class SurveyInput
{
    // A newest year with at most so many surveys, after a pause of over so many years, may be mistyped.
    private const int MostInLoneYear = 2;
    private const int LongestPause = 3;

    public static List<DatedRow> Read(IReadOnlyList<StreamCountRow> rows, Action<Finding> report)
    {
        string?[] streams = [.. rows.Select(row => row.Stream)];
        string?[] species = [.. rows.Select(row => row.Species)];
        InputException.ThrowIfAny([
            .. CountCells.Unnamed("stream", streams),
            .. CountCells.Unnamed("species", species),
        ]);
        CountCells.ReportEmpty([.. rows.Select(row => row.Count)], report);
        CountCells.ReportSimilar("streams", streams, report);
        CountCells.ReportSimilar("species", species, report);

        var counted = rows.Select((cells, number) => new CountedRow(number, cells)).Where(HasCount).ToList();
        var bySpecies = counted.GroupBy(row => row.Stock.Species).OrderBy(one => one.Key, StringComparer.Ordinal);
        var placed = bySpecies.SelectMany(ofSpecies => PlaceInRuns([.. ofSpecies], report)).ToList();
        var kept = WithoutContradictions(placed, report);
        if (!kept.Exists(survey => survey.Row.Fish > 0))
            throw CountCells.NoFish();

        if (kept.Find(survey => survey.Row.Date.Year != survey.Year) is { } acrossNewYear)
            report(AcrossNewYear(acrossNewYear));
        if (LoneNewestYear(kept) is { } lone)
            report(FarLater(lone));
        return kept;
    }

    private static bool HasCount(CountedRow row) => row.Cells.Count is not null;

    private static List<DatedRow> PlaceInRuns(List<CountedRow> rows, Action<Finding> report)
    {
        var placed = RunCalendar.Place(rows);
        var strays = StrayDates.Find(placed);
        foreach (var stray in placed.Where(strays.Contains))
            report(OutOfSeason(stray.Row));

        return RunCalendar.NameYears(placed.FindAll(survey => !strays.Contains(survey)));
    }

    private static List<DatedRow> WithoutContradictions(List<DatedRow> surveys, Action<Finding> report)
    {
        var contradicted = surveys.FindAll(IsUnderAnotherYear);
        if (2 * contradicted.Count > surveys.Count)
            throw NotRunYears(contradicted);

        foreach (var survey in contradicted)
            report(UnderAnotherYear(survey.Row));
        return surveys.FindAll(survey => !IsUnderAnotherYear(survey));
    }

    /// <summary>
    /// The newest year is the one that is stated and watched, so a slip in a year matters most there.
    /// </summary>
    private static DatedRow? LoneNewestYear(List<DatedRow> surveys)
    {
        var years = surveys.GroupBy(survey => survey.Year).OrderByDescending(year => year.Key).ToList();
        if (years.Count < 2)
            return null;

        var isLone = years[0].Count() <= MostInLoneYear && years[0].Key - years[1].Key > LongestPause;
        return isLone ? years[0].First() : null;
    }

    private static Finding FarLater(DatedRow survey) =>
        Finding.Warning(
            "stray-date",
            $"{survey.Row.Date:yyyy-MM-dd} is over {LongestPause} years after the other surveys. It is kept, "
                + "so it makes the newest year, and the years between are predicted. Check its year.",
            PlaceOf(survey.Row)
        );

    private static bool IsUnderAnotherYear(DatedRow survey) =>
        survey.Row.Cells.Year is { } year && year != survey.Year && year != survey.Row.Date.Year;

    private static Finding OutOfSeason(CountedRow row) =>
        Finding.Warning(
            "stray-date",
            $"{row.Date:yyyy-MM-dd} is over {StrayDates.LongestGap} days from the season in which "
                + $"{NameOf(row)} is counted, so this count of {Words.Number(row.Fish, 9)} is left out. "
                + "Check its date.",
            PlaceOf(row)
        );

    private static Finding UnderAnotherYear(CountedRow row) =>
        Finding.Warning(
            "stray-date",
            $"{row.Date:yyyy-MM-dd} is not in the run of {row.Cells.Year}, so this count of {NameOf(row)} "
                + "is left out. Correct the date or the year.",
            PlaceOf(row)
        );

    private static InputException NotRunYears(List<DatedRow> contradicted)
    {
        var first = contradicted[0].Row;
        var problem = FaultyRows.Problem(
            PlaceOf(first),
            contradicted.Count,
            $"{first.Date:yyyy-MM-dd} is not in the run of {first.Cells.Year}.",
            "The column 'year' is the year of the survey or of the run, and not a brood year. Correct it, or remove it."
        );
        return new InputException([problem]);
    }

    private static Finding AcrossNewYear(DatedRow survey) =>
        Finding.Note(
            "across-new-year",
            $"runs cross New Year. This count of {survey.Row.Date:yyyy-MM-dd} belongs to the run of {survey.Year}, "
                + "and the others are placed likewise.",
            PlaceOf(survey.Row)
        );

    private static string NameOf(CountedRow row) => row.Stock.Name.Length > 0 ? row.Stock.Name : "the stream";

    private static Place PlaceOf(CountedRow row) => Place.InTable(StreamPorts.Counts, row.Number, "date");
}
