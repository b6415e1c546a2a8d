using Pipeline.Plugins.Escapement.Streams.Model;

namespace Pipeline.Plugins.Escapement.Streams.Inputs;

/// <summary>Makes one stock's runs from its surveys, its totals and the values stated for it.</summary>
/// <param name="name">What goes before the year in a run's label. It is empty if there is one stock.</param>
/// <param name="surveys">Those of this stock.</param>
internal sealed class StockInput(
    Stock stock,
    string name,
    List<DatedRow> surveys,
    Dictionary<RunKey, KnownTotal> totals,
    StatedInput stated
)
{
    private readonly ILookup<int, DatedRow> surveysByYear = surveys.ToLookup(survey => survey.Year);
    private readonly string? usualMethod = MostUsedMethod(surveys);

    public Stock Stock => stock;

    /// <summary>The runs of the years that have a count or a total, in order.</summary>
    public StreamYear[] ObservedRuns()
    {
        var yearsWithTotals = totals.Keys.Where(key => key.Stock == stock).Select(key => key.Year);
        var years = surveys.Select(survey => survey.Year).Union(yearsWithTotals);
        return [.. years.Order().Select(RunOf)];
    }

    public StreamYear RunOf(int year)
    {
        var total = totals.GetValueOrDefault(new RunKey(stock, year));
        var ofYear = surveysByYear[year].OrderBy(survey => survey.Day).ThenBy(survey => survey.Row.Fish).ToList();
        return ofYear.Count > 0 ? Counted(year, ofYear) with { Total = total } : Uncounted(year, total);
    }

    /// <summary>Of methods that are used equally, the first by name.</summary>
    private static string? MostUsedMethod(List<DatedRow> surveys) =>
        surveys
            .CountBy(survey => survey.Row.Cells.Method ?? "")
            .OrderByDescending(tally => tally.Value)
            .ThenBy(tally => tally.Key, StringComparer.Ordinal)
            .Select(tally => tally.Key.Length > 0 ? tally.Key : null)
            .FirstOrDefault();

    /// <summary>
    /// A run's stated values are the means of its surveys'. Its goal is the last that any of them states.
    /// </summary>
    private static StatedValues MeanOf(List<StatedValues> values) =>
        new(
            Mean(values, one => one.Life),
            Mean(values, one => one.LifeCv),
            Mean(values, one => one.Efficiency),
            Mean(values, one => one.EfficiencyCv),
            values.Select(one => one.Goal).LastOrDefault(goal => goal is not null)
        );

    /// <summary>Equal values are not added up, so that no rounding shows in a value that the user typed.</summary>
    private static double Mean(List<StatedValues> values, Func<StatedValues, double> part) =>
        values.DistinctBy(part).Count() == 1 ? part(values[0]) : values.Average(part);

    private StreamYear Counted(int year, List<DatedRow> ofYear)
    {
        var bySurvey = ofYear.ConvertAll(survey => stated.For(new(stock, year, survey.Row.Cells.Method, survey.Row)));
        var ofRun = MeanOf(bySurvey);
        return new StreamYear(
            stock,
            year,
            LabelOf(year),
            [.. ofYear.Zip(bySurvey, CountOf)],
            MostUsedMethod(ofYear),
            ofRun
        );

        LiveCount CountOf(DatedRow survey, StatedValues own) =>
            new(
                survey.Row.Number,
                survey.Row.Date,
                survey.Day,
                survey.Row.Fish,
                own.Efficiency * own.Life / ofRun.Life
            );
    }

    /// <summary>
    /// A total alone is on another scale than the apparent escapements of the stock's counted years, so it must not
    /// shift their mean.
    /// </summary>
    private StreamYear Uncounted(int year, KnownTotal? total)
    {
        var isCountedStock = surveys.Count > 0;
        return new StreamYear(stock, year, LabelOf(year), [], usualMethod, StatedWithoutSurvey(year))
        {
            Total = total,
            IsExpanded = isCountedStock && total is null,
            IsSetApart = isCountedStock && total is not null,
        };
    }

    /// <summary>
    /// A year with no survey has no stream life or efficiency of its own, so it borrows the nearest survey's. Its goal
    /// may be stated for that year.
    /// </summary>
    private StatedValues StatedWithoutSurvey(int year)
    {
        var nearest = surveys.MinBy(survey => Math.Abs(survey.Year - year));
        var goal = stated.GoalFor(new Surveyed(stock, year, usualMethod));
        if (nearest is null)
            return new StatedValues(StreamsSettings.UsualLife, LifeCv: 0, Efficiency: 1, EfficiencyCv: 0, goal);

        var borrowed = stated.For(new Surveyed(stock, nearest.Year, nearest.Row.Cells.Method, nearest.Row));
        return borrowed with { Goal = goal ?? nearest.Row.Cells.Goal };
    }

    private string LabelOf(int year) => $"{name} {year}".Trim();
}
