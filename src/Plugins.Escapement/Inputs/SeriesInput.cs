using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>Reads the inputs <c>counts</c> and <c>years</c> into one series of surveys for each run.</summary>
internal static class SeriesInput
{
    public const string CountsPort = "counts";
    public const string YearsPort = "years";

    public static IReadOnlyList<Port> Ports { get; } =
    [
        Port.Table<CountRow>(CountsPort, "Counts of live fish in the stream."),
        Port.Table<YearRow>(YearsPort, "Values that differ by year, in place of the settings.").Optional(),
    ];

    /// <param name="byMethod">Whether each kind of survey is a series of its own.</param>
    public static List<SurveySeries> Read(ITableSource tables, bool byMethod, Action<Finding> report)
    {
        var rows = tables.Rows<CountRow>(CountsPort);
        string?[] streams = [.. rows.Select(row => row.Stream)];
        InputException.ThrowIfAny([.. DatesOfOtherYears(rows), .. CountCells.Unnamed("stream", streams)]);
        CountCells.ReportEmpty([.. rows.Select(row => row.Count)], report);
        CountCells.ReportSimilar("streams", streams, report);

        var series = Group(rows, tables.Rows<YearRow>(YearsPort), byMethod);
        if (tables.Has(YearsPort))
            ReportUnlistedYears(series, report);
        foreach (var finding in new HiddenGroups(series).Find(tables.Table(CountsPort)))
            report(finding);
        return series;
    }

    private static List<SurveySeries> Group(IReadOnlyList<CountRow> rows, IReadOnlyList<YearRow> years, bool byMethod)
    {
        var rowNumbers = Enumerable.Range(0, rows.Count).ToLookup(row => KeyOf(rows[row], byMethod));
        var yearRowNumbers = Enumerable.Range(0, years.Count).ToLookup(row => years[row].Year);
        var keys = InOrder(rowNumbers.Select(group => group.Key));
        var labelParts = LabelParts(keys);

        var series = new List<SurveySeries>();
        foreach (var key in keys)
        {
            var label = string.Join(' ', labelParts.Select(part => part(key)));
            var surveys = Surveys(key, rows, rowNumbers[key]);
            var yearRow = YearRowOf(key, years, yearRowNumbers[key.Year]);
            series.Add(new SurveySeries(key, label, surveys, yearRow));
        }

        return series;
    }

    private static SeriesKey KeyOf(CountRow row, bool byMethod) =>
        new(row.Stream, row.Species, byMethod ? row.Method : null, row.Year ?? row.Date.Year);

    private static List<SeriesKey> InOrder(IEnumerable<SeriesKey> keys) =>
        keys.OrderBy(key => key.Stream, StringComparer.Ordinal)
            .ThenBy(key => key.Species, StringComparer.Ordinal)
            .ThenBy(key => key.Method, StringComparer.Ordinal)
            .ThenBy(key => key.Year)
            .ToList();

    /// <summary>Whichever of stream, species and method differ between the series, and then the year.</summary>
    private static List<Func<SeriesKey, string?>> LabelParts(List<SeriesKey> keys)
    {
        List<Func<SeriesKey, string?>> parts = [key => key.Stream, key => key.Species, key => key.Method];
        parts.RemoveAll(part => keys.Select(part).Distinct().Count() <= 1);
        parts.Add(key => $"{key.Year}");
        return parts;
    }

    private static Survey[] Surveys(SeriesKey key, IReadOnlyList<CountRow> rows, IEnumerable<int> rowNumbers)
    {
        var surveys = new List<Survey>();
        foreach (var number in rowNumbers)
        {
            var row = rows[number];
            if (row.Count is { } count)
                surveys.Add(new Survey(number, row.Date, key.DayOf(row.Date), count));
        }

        return [.. surveys.OrderBy(survey => survey.Day).ThenBy(survey => survey.Count)];
    }

    /// <param name="rowNumbers">Those of the key's year.</param>
    private static YearRow? YearRowOf(SeriesKey key, IReadOnlyList<YearRow> years, IEnumerable<int> rowNumbers)
    {
        YearRow? match = null;
        foreach (var number in rowNumbers)
        {
            var row = years[number];
            var isOfOtherStream = row.Stream is not null && key.Stream is not null && row.Stream != key.Stream;
            if (isOfOtherStream)
                continue;

            if (match is not null)
            {
                throw new InputException(
                    Place.InTable(YearsPort, number, "year"),
                    $"an earlier row also applies to {key.StreamAndYear}. Keep one."
                );
            }

            match = row;
        }

        return match;
    }

    private static IEnumerable<InputProblem> DatesOfOtherYears(IReadOnlyList<CountRow> rows)
    {
        var faulty = RowsWhere(rows, row => (row.Date.Year - row.Year) is < 0 or > 1);
        if (faulty.Count == 0)
            yield break;

        var first = rows[faulty[0]];
        yield return FaultyRows.Problem(
            Place.InTable(CountsPort, faulty[0], "date"),
            faulty.Count,
            $"{first.Date:yyyy-MM-dd} is neither in {first.Year} nor in the year after.",
            "The column 'year' is the year in which the run began, and not a brood year. Correct the date or the year."
        );
    }

    private static List<int> RowsWhere(IReadOnlyList<CountRow> rows, Func<CountRow, bool> test) =>
        [.. Enumerable.Range(0, rows.Count).Where(number => test(rows[number]))];

    private static void ReportUnlistedYears(List<SurveySeries> series, Action<Finding> report)
    {
        var unlisted = series.Where(one => one.YearRow is null).Select(one => one.Label).ToList();
        if (unlisted.Count == 0)
            return;

        var message = $"there is no row for {Words.List(unlisted)}, so the settings apply there.";
        report(Finding.Warning("year-not-listed", message, Place.InTable(YearsPort)));
    }
}
