using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Streams.Inputs;

/// <summary>
/// The covariate of M that the model adds by itself: the median day on which fish are counted in a run's stream.
/// Surveys are planned by people who know when the fish come, so a stream that is counted late probably has a late run.
/// </summary>
internal static class UsualSurveyDay
{
    private const string Name = "usual_survey_day";

    /// <summary>Fewer streams than this cannot show the covariate's slope.</summary>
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
    public static GivenTimingPriors AddToPriors(GivenTimingPriors meanDay, List<StreamYear> runs)
    {
        var days = runs.GroupBy(run => run.Stock).Select(MedianDayWithFish).ToList();
        var withSurveyDay = meanDay with { Covariates = [Name, .. meanDay.Covariates] };
        if (days.Count >= StreamsToShowSlope)
            return withSurveyDay;

        var span = days.Max() - days.Min() ?? 0;
        if (span <= DaysOfOneSeason)
            return meanDay;

        // All the slopes share one prior, so it can be set only if the user has no covariate.
        return meanDay.Covariates.Count == 0 ? withSurveyDay with { Slope = SlopeNearOne } : withSurveyDay;
    }

    /// <summary>The runs, each with the covariate.</summary>
    /// <param name="runs">Those of one population.</param>
    public static IEnumerable<StreamYear> AddToRuns(List<StreamYear> runs)
    {
        var inPopulation = MedianDayWithFish(runs) ?? 0;
        foreach (var stock in runs.GroupBy(run => run.Stock))
        {
            var day = MedianDayWithFish(stock) ?? inPopulation;
            foreach (var run in stock)
                yield return run with
                {
                    Covariates = new Dictionary<string, double>(run.Covariates) { [Name] = day },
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
}
