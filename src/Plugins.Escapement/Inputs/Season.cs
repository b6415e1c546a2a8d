using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>
/// One year's run in one stream: what the model is given of it, and where in the input that came from.
/// </summary>
internal sealed class Season(SurveySeries series, StatedLife life, ObserverEfficiency efficiency, double? goal)
    : ObservedYear(series.Days, series.Counts, life, efficiency)
{
    public SurveySeries Series { get; } = series;

    public double? Goal { get; } = goal;

    public string Label => Series.Label;

    /// <summary>A first guess at M. On average, fish are counted half a life after they arrive.</summary>
    public double LikelyMeanDay
    {
        get
        {
            var meanDayCounted = Series.Surveys.Sum(survey => survey.Day * survey.Count) / Counts.Sum();
            return meanDayCounted - Life.Days / 2;
        }
    }

    /// <summary>The same season with other surveys, such as simulated ones.</summary>
    public Season WithSurveys(Survey[] surveys) =>
        new(new SurveySeries(Series.Key, Label, surveys, Series.YearRow), Life, Efficiency, Goal);
}
