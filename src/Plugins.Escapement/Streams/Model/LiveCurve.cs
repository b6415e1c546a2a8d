using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Escapement.Streams.Model;

/// <summary>
/// The share of a run that is alive in the stream on each day. Fish arrive by a normal curve (Su et al. 2001, equation
/// 2), and each stays for the stream life. We take the result to be a normal curve too (Millar et al. 2012), with the
/// mean, the variance and the area that this gives. It has no first or last day, so there is no window to set.
/// </summary>
/// <param name="MeanDay">M, the mean day of arrival.</param>
/// <param name="ArrivalSd">S, its standard deviation.</param>
/// <param name="Life">The stream life, in days. It is the area under the curve.</param>
internal readonly record struct LiveCurve(double MeanDay, double ArrivalSd, double Life)
{
    /// <summary>The square root of two pi, which is the area under a normal curve of height and width 1.</summary>
    public const double RootTwoPi = 2.5066282746310002;

    /// <summary>On average, a fish is seen half a life after it arrives.</summary>
    public double PeakDay => MeanDay + Life / 2;

    /// <summary>The curve's variance.</summary>
    public double Variance => ArrivalSd * ArrivalSd + VarianceOfStay(Life);

    /// <summary>c, the greatest share that is alive on any day.</summary>
    public double PeakShare => Life / (RootTwoPi * Math.Sqrt(Variance));

    /// <summary>The variance of a day picked evenly from a fish's stay.</summary>
    public static double VarianceOfStay(double life) => life * life / 12;

    /// <summary>The log of p(t), the share that is alive on a day.</summary>
    public double LogShareAlive(double day) =>
        Portable.Log(PeakShare) - (day - PeakDay) * (day - PeakDay) / (2 * Variance);
}
