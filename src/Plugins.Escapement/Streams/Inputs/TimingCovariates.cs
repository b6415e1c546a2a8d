using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Sdk.Hierarchies;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Escapement.Streams.Inputs;

/// <summary>Gives each observed run its covariates of timing, from a table by year, by stream, or by both.</summary>
internal static class TimingCovariates
{
    /// <summary>The name of the covariate that the model adds by itself.</summary>
    private const string SurveyDay = "usual_survey_day";

    /// <summary>Fewer streams than this cannot show that covariate's slope.</summary>
    private const int StreamsToShowSlope = 10;

    /// <summary>Streams whose usual survey days span more than this cannot all have one timing.</summary>
    private const double DaysOfOneSeason = 21;

    /// <summary>The slope's prior where there are few streams: a run is about as late as its surveys.</summary>
    private static readonly Prior SlopeNearOne = new()
    {
        Normal = new NormalPrior { Mean = 1, Sd = 0.3 },
    };

    /// <summary>The priors of M, with the usual survey day as a covariate wherever that helps.</summary>
    /// <param name="runs">Those of one population.</param>
    public static GivenTimingPriors WithSurveyDay(GivenTimingPriors meanDay, List<StreamYear> runs)
    {
        var days = runs.GroupBy(run => run.Stock).Select(MedianDayWithFish).ToList();
        var withSurveyDay = meanDay with { Covariates = [SurveyDay, .. meanDay.Covariates] };
        if (days.Count >= StreamsToShowSlope)
            return withSurveyDay;

        var areInOneSeason = days.Max() - days.Min() is not > DaysOfOneSeason;
        if (areInOneSeason)
            return meanDay;

        // All the slopes share one prior, so it can be set only if the user has no covariate.
        return meanDay.Covariates.Count == 0 ? withSurveyDay with { Slope = SlopeNearOne } : withSurveyDay;
    }

    /// <summary>
    /// Adds the median day on which fish are counted in each run's stream. Surveys are planned by people who know when
    /// the fish come, so a stream that is counted late probably has a late run. The fit learns how far that holds.
    /// </summary>
    /// <param name="runs">Those of one population.</param>
    public static IEnumerable<StreamYear> WithSurveyDay(List<StreamYear> runs)
    {
        var inPopulation = MedianDayWithFish(runs) ?? 0;
        foreach (var stock in runs.GroupBy(run => run.Stock))
        {
            var day = MedianDayWithFish(stock) ?? inPopulation;
            foreach (var run in stock)
                yield return run with
                {
                    Covariates = new Dictionary<string, double>(run.Covariates) { [SurveyDay] = day },
                };
        }
    }

    private static double? MedianDayWithFish(IEnumerable<StreamYear> runs)
    {
        double[] days =
        [
            .. runs.SelectMany(run => run.Counts).Where(count => count.Fish > 0).Select(count => count.Day),
        ];
        return days.Length > 0 ? Band.Of(days).Median : null;
    }

    public static StreamYear[] AddTo(StreamYear[] runs, StreamPriors priors, ITableSource tables)
    {
        var table = tables.Has(StreamPorts.Covariates) ? tables.Table(StreamPorts.Covariates) : null;
        var isByStream = table?.Find("stream") is not null && runs[0].Stock.Stream is not null;
        var isByYear = table?.Find("year") is not null || !isByStream;
        var columns = new List<string>();
        if (isByStream)
            columns.Add("stream");
        if (isByYear)
            columns.Add("year");

        string[] labels = [.. runs.Select(LabelOf).Distinct()];
        Hyperdistribution[] timing = [priors.ArrivalMean.Distribution, priors.LogArrivalSd.Distribution];
        var covariates = Covariates.Read(tables, StreamPorts.Covariates, columns, labels, timing);
        return Array.ConvertAll(runs, run => run with { Covariates = covariates.Of(LabelOf(run)) });

        string LabelOf(StreamYear run) =>
            Labels.Join(isByStream ? run.Stock.Stream : null, isByYear ? $"{run.Year}" : null);
    }
}
