using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Streams.Inputs;

/// <summary>Turns the model's inputs into a region. It refuses bad input, and reports what is doubtful.</summary>
internal static class RegionInput
{
    /// <summary>The centre of the prior of M in a population in which no fish were counted: early August.</summary>
    private const double UsualMeanDay = 220;

    private static readonly string[] StatingColumns =
    [
        "stream_life",
        "stream_life_cv",
        "observer_efficiency",
        "observer_efficiency_cv",
        "goal",
    ];

    public static Region Read(StreamsSettings settings, ITableSource tables, Action<Finding> report)
    {
        var surveys = SurveyInput.Read(tables.Rows<StreamCountRow>(StreamPorts.Counts), report);
        var totals = new TotalsInput(surveys, report).Read(tables.Rows<TotalRow>(StreamPorts.Totals));
        var valueRows = tables.Rows<ValuesRow>(StreamPorts.Values);
        var stated = new StatedInput(settings, valueRows);
        var stocks = Stocks(surveys, totals, stated);

        StreamYear[] screened = [.. stocks.SelectMany(stock => Screen(stock.ObservedRuns(), report))];
        var observed = TimingCovariates.AddTo(screened, settings.Priors, tables);
        var lines = observed.GroupBy(Lines.Of).OrderBy(line => line.Key, StringComparer.Ordinal);
        var populations = lines.Select(line => PopulationOf(line.Key, [.. line], stocks, settings.Priors));
        var countSdPriors = settings.Priors.LogCountSd.Over(PopulationPriors.UsualCountSd);
        var region = new Region([.. populations], countSdPriors, settings.CommonShare);

        var series = Array.FindAll(observed, run => run.Counts.Length > 0).Select(AsSeries).ToList();
        Finding[] findings =
        [
            .. new StatedReview(settings, stated, region).Findings(valueRows, surveys),
            .. new HiddenGroups(series, StatingColumns).Find(tables.Table(StreamPorts.Counts)),
            .. CountSlips.Find(series),
            .. AwkwardCounts.OfSameDay(series),
        ];
        foreach (var finding in findings)
            report(finding);
        return region;
    }

    /// <summary>In order of stream and species. Each is named by whichever of those tell the stocks apart.</summary>
    private static List<StockInput> Stocks(
        List<DatedRow> surveys,
        Dictionary<RunKey, KnownTotal> totals,
        StatedInput stated
    )
    {
        var surveysByStock = surveys.ToLookup(survey => survey.Row.Stock);
        var stocks = surveysByStock
            .Select(ofStock => ofStock.Key)
            .Union(totals.Keys.Select(key => key.Stock))
            .OrderBy(stock => stock.Stream, StringComparer.Ordinal)
            .ThenBy(stock => stock.Species, StringComparer.Ordinal)
            .ToList();
        var namesStream = stocks.DistinctBy(stock => stock.Stream).Count() > 1;
        var namesSpecies = stocks.DistinctBy(stock => stock.Species).Count() > 1;
        RequireDistinctNames(stocks, NameOf);
        return stocks.ConvertAll(stock => new StockInput(
            stock,
            NameOf(stock),
            [.. surveysByStock[stock]],
            totals,
            stated
        ));

        string NameOf(Stock stock) =>
            new Stock(namesStream ? stock.Stream : null, namesSpecies ? stock.Species : null).Name;
    }

    private static void RequireDistinctNames(List<Stock> stocks, Func<Stock, string> nameOf)
    {
        var alike = stocks.GroupBy(nameOf).FirstOrDefault(namesakes => namesakes.Count() > 1);
        if (alike is null)
            return;

        var pairs = alike.Select(stock => $"{Words.Quote(stock.Species!)} in {Words.Quote(stock.Stream!)}");
        throw new InputException(
            Place.InTable(StreamPorts.Counts, null, "stream"),
            $"{Words.List(pairs)} would both be named {Words.Quote(alike.Key)} in the results. Rename one stream."
        );
    }

    private static StreamYear[] Screen(StreamYear[] runs, Action<Finding> report) =>
        TwoRuns.Flag(new AbsurdCounts(runs, report).Screen(), report);

    /// <summary>Adds a run to predict for each of the line's stocks in each year that it lacks.</summary>
    private static Population PopulationOf(
        string label,
        List<StreamYear> observed,
        List<StockInput> stocks,
        StreamPriors given
    )
    {
        // With no other counts to learn from, none can be set apart.
        if (observed.TrueForAll(run => run.IsSetApart || run.Counts.Length == 0))
            observed = observed.ConvertAll(run => run with { IsSetApart = false });

        var yearsByStock = observed.ToLookup(run => run.Stock, run => run.Year);
        var years = Lines.YearsOf(observed).ToList();
        var unobserved = stocks
            .Where(stock => yearsByStock.Contains(stock.Stock))
            .SelectMany(stock => years.Except(yearsByStock[stock.Stock]).Select(stock.RunOf));

        var usual = PopulationPriors.Usual(LikelyMeanDay(observed));
        var meanDay = UsualSurveyDay.AddToPriors(given.ArrivalMean, observed);
        var priors = new PopulationPriors(
            given.LogEscapement.Over(usual.Abundance),
            meanDay.Over(usual.MeanDay),
            given.LogArrivalSd.Over(usual.LogSd)
        );
        return new Population(label, [.. UsualSurveyDay.AddToRuns(observed), .. unobserved], priors);
    }

    /// <summary>
    /// Run timing differs by months between species and regions, so its prior is centred on the counts.
    /// </summary>
    private static double LikelyMeanDay(List<StreamYear> runs)
    {
        double[] days = [.. runs.Select(run => run.LikelyMeanDay).OfType<double>()];
        return days.Length > 0 ? Math.Round(Band.Of(days).Median) : UsualMeanDay;
    }

    /// <summary>A run in the form that the checks shared with the paper's model take.</summary>
    private static SurveySeries AsSeries(StreamYear run)
    {
        var key = new SeriesKey(run.Stock.Stream, run.Stock.Species, Method: null, run.Year);
        var surveys = Array.ConvertAll(run.Counts, count => new Survey(count.Row, count.Date, count.Day, count.Fish));
        return new SurveySeries(key, run.Label, surveys, YearRow: null);
    }
}
