using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <param name="Row">In the table of counts.</param>
/// <param name="Day">1 is the first of January in the run's year.</param>
internal sealed record Survey(int Row, DateOnly Date, int Day, double Count);

internal sealed record SeriesKey(string? Stream, string? Species, string? Method, int Year);

/// <summary>One run's counts in order of date, with what the table <c>years</c> says of it.</summary>
/// <param name="Label">The year, after whichever of stream, species and method tell the series apart.</param>
internal sealed record SurveySeries(SeriesKey Key, string Label, Survey[] Surveys, YearRow? Known)
{
    public const string CountsPort = "counts";
    public const string YearsPort = "years";

    public static IReadOnlyList<Port> Ports { get; } =
    [
        Port.Table<CountRow>(CountsPort, "Counts of live fish in the stream."),
        Port.Table<YearRow>(YearsPort, "Values that differ by year, in place of the settings.") with
        {
            IsOptional = true,
        },
    ];

    public double Peak { get; } = Surveys.Select(survey => survey.Count).DefaultIfEmpty().Max();

    /// <param name="byMethod">Whether each kind of survey is a series of its own.</param>
    public static List<SurveySeries> Read(ITableSource tables, bool byMethod, Action<Finding> report)
    {
        var rows = tables.Rows<CountRow>(CountsPort);
        InputException.ThrowIfAny(Faults(rows));
        if (Enumerable.Range(0, rows.Count).Where(i => rows[i].Count is null).ToList() is [var first, ..] empty)
            report(
                Finding.Note(
                    "no-count",
                    $"{Words.Count(empty.Count, "row")} with no count, of which this is the first, left out.",
                    Place.InTable(CountsPort, first, "count")
                )
            );

        foreach (var alike in Words.LookAlikes(rows.Select(row => row.Stream).OfType<string>()))
            report(
                Finding.Warning(
                    "similar-names",
                    $"{Words.List(alike.Select(Words.Quote))} are taken for different streams. If they are one, spell it one way.",
                    Place.InTable(CountsPort)
                )
            );

        var groups = rows.Index()
            .GroupBy(row => new SeriesKey(
                row.Item.Stream,
                row.Item.Species,
                byMethod ? row.Item.Method : null,
                row.Item.Year ?? row.Item.Date.Year
            ))
            .OrderBy(group => group.Key.Stream, StringComparer.Ordinal)
            .ThenBy(group => group.Key.Species, StringComparer.Ordinal)
            .ThenBy(group => group.Key.Method, StringComparer.Ordinal)
            .ThenBy(group => group.Key.Year)
            .ToList();
        Func<SeriesKey, string?>[] parts = [key => key.Stream, key => key.Species, key => key.Method];
        parts = [.. parts.Where(part => groups.DistinctBy(group => part(group.Key)).Count() > 1), key => $"{key.Year}"];

        var years = tables.Rows<YearRow>(YearsPort).Index().ToLookup(row => row.Item.Year);
        var series = groups.ConvertAll(group => new SurveySeries(
            group.Key,
            string.Join(' ', parts.Select(part => part(group.Key))),
            [
                .. group
                    .Where(row => row.Item.Count is not null)
                    .Select(row => ToSurvey(row.Index, row.Item, group.Key.Year))
                    .OrderBy(survey => survey.Day)
                    .ThenBy(survey => survey.Count),
            ],
            Match(years[group.Key.Year], group.Key)
        ));
        if (
            tables.Has(YearsPort)
            && series.Where(one => one.Known is null).Select(one => one.Label).ToList() is { Count: > 0 } unknown
        )
            report(
                Finding.Warning(
                    "year-not-listed",
                    $"there is no row for {Words.List(unknown)}, so the settings apply there.",
                    Place.InTable(YearsPort)
                )
            );
        foreach (var finding in HiddenGroups.Find(tables.Table(CountsPort), series))
            report(finding);
        return series;
    }

    private static Survey ToSurvey(int index, CountRow row, int year) =>
        new(index, row.Date, row.Date.DayNumber - new DateOnly(year, 1, 1).DayNumber + 1, row.Count!.Value);

    private static YearRow? Match(IEnumerable<(int Index, YearRow Item)> rows, SeriesKey key)
    {
        var matches = rows.Where(row => row.Item.Stream is null || key.Stream is null || row.Item.Stream == key.Stream)
            .ToList();
        return matches.Count > 1
            ? throw new InputException(
                Place.InTable(YearsPort, matches[1].Index, "year"),
                $"an earlier row also applies to {$"{key.Stream} {key.Year}".Trim()}. Keep one."
            )
            : matches.FirstOrDefault().Item;
    }

    private static IEnumerable<InputProblem> Faults(IReadOnlyList<CountRow> rows)
    {
        var hasStreams = rows.Any(row => row.Stream is not null);
        foreach (var (i, row) in rows.Index())
        {
            if (row.Date.Year - row.Year is < 0 or > 1)
                yield return new(
                    Place.InTable(CountsPort, i, "date"),
                    $"{row.Date:yyyy-MM-dd} is neither in {row.Year} nor in the year after. Correct the date or the year."
                );
            if (hasStreams && row.Stream is null)
                yield return new(
                    Place.InTable(CountsPort, i, "stream"),
                    "the cell is empty, and other rows name a stream. Fill it in."
                );
        }
    }
}
