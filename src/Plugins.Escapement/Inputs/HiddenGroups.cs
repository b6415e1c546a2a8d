using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>Finds columns that the model ignores, and that suggest its rows are not all whole counts of one run.</summary>
internal static class HiddenGroups
{
    private static readonly string[] Used = ["date", "count", "year", "stream", "species", "method"];

    private static readonly string[] GroupWords =
    [
        "creek",
        "river",
        "stream",
        "tributary",
        "waterbody",
        "site",
        "location",
        "reach",
        "section",
        "segment",
        "stock",
        "population",
        "species",
        "spp",
        "sp",
    ];

    public static IEnumerable<Finding> Find(Table counts, List<SurveySeries> series)
    {
        var sharedDays = series
            .SelectMany(one => one.Surveys.GroupBy(survey => survey.Day))
            .Where(day => day.Count() > 1)
            .ToList();
        var unused = counts.Columns.Where(column => !Used.Contains(column.Name)).ToList();
        var suspects = unused.FindAll(column =>
            column.Name.Split(['_', '.']).Intersect(GroupWords).Any()
            && series
                .GroupBy(one => one.Key with { Year = 0 })
                .Any(run => Values(column, run.SelectMany(one => one.Surveys)).Count > 1)
        );

        // Weather and dead fish differ between two surveys of a day too. A label has few values, and differs on every such day.
        if (suspects.Count == 0 && sharedDays.Count > 1)
        {
            suspects = unused.FindAll(column =>
                sharedDays.TrueForAll(day => Values(column, day).Count > 1)
                && 2 * Values(column, sharedDays.SelectMany(day => day)).Count <= sharedDays.Sum(day => day.Count())
            );
        }

        return suspects.Select(column =>
            Finding.Warning(
                "hidden-groups",
                $"rows of {Words.List(Values(column, series.SelectMany(one => one.Surveys)).Select(Words.Quote))} are each taken for a whole count of one run. "
                    + "If they are different runs, keep one with the ingest setting 'filter'. If they are parts of a stream, add them up with 'sum'. If neither, leave the column out with 'select'.",
                Place.InTable(SurveySeries.CountsPort, null, column.Name)
            )
        );
    }

    private static List<string> Values(Column column, IEnumerable<Survey> surveys) =>
        [.. surveys.Select(survey => column.Text(survey.Row)).OfType<string>().Distinct()];
}
