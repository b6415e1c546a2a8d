namespace Pipeline.Plugins.Escapement.Streams.Inputs;

/// <summary>Finds surveys whose dates lie far from the season in which their stock is counted.</summary>
internal static class StrayDates
{
    /// <summary>Surveys fall into separate seasons where so many days pass, in all years, with none.</summary>
    public const int LongestGap = 60;

    /// <summary>
    /// A season with more surveys than this, and more than <see cref="LargestShare"/>, is a real one.
    /// </summary>
    private const int MostStrays = 2;

    private const double LargestShare = 0.02;

    /// <summary>The main season must have at least this many times the surveys of one that is called stray.</summary>
    private const int Majority = 3;

    /// <param name="ofSpecies">The surveys of one species.</param>
    public static HashSet<DatedRow> Find(List<DatedRow> ofSpecies)
    {
        // A zero is no surprise at any time, as when coho are looked for on the summer's surveys of chum.
        var surveys = ofSpecies.FindAll(survey => survey.Row.Fish > 0);
        if (surveys.Count == 0)
            return [];

        var strayInSpecies = OutOfSeason(surveys).ToHashSet();
        var strays = new HashSet<DatedRow>();
        foreach (var stock in surveys.GroupBy(survey => survey.Row.Stock))
        {
            strays.UnionWith(OutOfSeason([.. stock]));

            // A stock with few surveys is judged by its species, unless all its surveys are at a time of their own.
            if (!stock.All(strayInSpecies.Contains))
                strays.UnionWith(stock.Where(strayInSpecies.Contains));
        }

        return strays;
    }

    private static IEnumerable<DatedRow> OutOfSeason(List<DatedRow> surveys)
    {
        var seasons = Seasons(surveys);
        var largest = seasons.Max(season => season.Count);
        var most = Math.Max(MostStrays, LargestShare * surveys.Count);
        var small = seasons.Where(season => season.Count <= most && Majority * season.Count <= largest);
        return small.SelectMany(season => season);
    }

    private static List<List<DatedRow>> Seasons(List<DatedRow> surveys)
    {
        var seasons = new List<List<DatedRow>>();
        foreach (var survey in surveys.OrderBy(survey => survey.Day))
        {
            var startsSeason = seasons.Count == 0 || survey.Day - seasons[^1][^1].Day > LongestGap;
            if (startsSeason)
                seasons.Add([]);
            seasons[^1].Add(survey);
        }

        return seasons;
    }
}
