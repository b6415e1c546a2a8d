using Pipeline.Plugins.Escapement.Inputs;

namespace Pipeline.Plugins.Escapement.Dynamics;

/// <summary>l(k) = phi1 exp(-phi2 (k - M)) days for a fish that enters on day k (Su et al. 2001, equation 3).</summary>
/// <param name="Days">phi1, or if <paramref name="IsMean"/>, the mean of l over the run's fish.</param>
internal sealed record StreamLife(double Days, double Decline, bool IsMean = false);

/// <summary>What shapes one year's run.</summary>
/// <param name="Mean">M, the mean day of arrival.</param>
/// <param name="LogSd">ln S.</param>
/// <param name="LogLife">The log of stream life over its stated value.</param>
internal readonly record struct Timing(double Mean, double LogSd, double LogLife = 0);

/// <summary>One year's run in one stream.</summary>
/// <param name="LifeSd">On the log scale, as is <paramref name="EfficiencySd"/>.</param>
internal sealed record Season(
    SurveySeries Series,
    StreamLife Life,
    double LifeSd,
    double Efficiency,
    double EfficiencySd,
    double? Goal
)
{
    public string Label => Series.Label;

    public double Peak => Series.Peak;

    public int[] Days { get; } = [.. Series.Surveys.Select(survey => survey.Day)];

    public double[] Counts { get; } = [.. Series.Surveys.Select(survey => survey.Count)];

    /// <summary>A first guess at M. Fish are counted half a life after they arrive, on average.</summary>
    public double LikelyMean => Series.Surveys.Sum(survey => survey.Day * survey.Count) / Counts.Sum() - Life.Days / 2;
}
