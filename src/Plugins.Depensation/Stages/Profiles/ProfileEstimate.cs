using Pipeline.Plugins.Depensation.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Depensation.Stages.Profiles;

/// <summary>Reads a stock's estimate of q, and its 95% interval, off its profile.</summary>
internal static class ProfileEstimate
{
    /// <summary>The relative likelihood at which a 95% interval ends: exp(-3.84 / 2).</summary>
    public const double IntervalLikelihood = 0.1465000645;

    /// <summary>A profile that stays above this has no peak worth reporting.</summary>
    private const double FlatAbove = 0.9;

    /// <summary>A parabola with less curvature than this has no reliable peak.</summary>
    private const double LeastCurvature = 1e-6;

    public static Estimate Of(Cells cells, Profile profile)
    {
        var likelihood = profile.Likelihood;
        return new Estimate
        {
            Parameter = $"q[{profile.Stock.Name}]",
            Value = likelihood.Min() > FlatAbove ? null : Peak(cells, likelihood),
            Lower = LowerEnd(cells, likelihood),
            Upper = UpperEnd(cells, likelihood),
        };
    }

    /// <summary>The peak of a parabola through the highest cell and its two neighbours.</summary>
    private static double Peak(Cells cells, double[] likelihood)
    {
        var peak = Cells.Peak(likelihood);
        var midpoint = cells.Midpoints[peak];
        if (peak == 0 || peak == cells.Count - 1)
            return midpoint;

        var before = likelihood[peak - 1];
        var after = likelihood[peak + 1];
        var curvature = 2 * likelihood[peak] - before - after;
        return curvature > LeastCurvature ? midpoint + cells.Width * (after - before) / (2 * curvature) : midpoint;
    }

    /// <summary>Where the profile first rises into the interval. It is null if it starts there.</summary>
    private static double? LowerEnd(Cells cells, double[] likelihood)
    {
        var first = Array.FindIndex(likelihood, IsInInterval);
        if (first == 0)
            return null;

        return cells.Midpoints[first] - DistanceToEnd(cells, likelihood[first], likelihood[first - 1]);
    }

    /// <summary>Where the profile last falls out of the interval. It is null if it never does.</summary>
    private static double? UpperEnd(Cells cells, double[] likelihood)
    {
        var last = Array.FindLastIndex(likelihood, IsInInterval);
        if (last == cells.Count - 1)
            return null;

        return cells.Midpoints[last] + DistanceToEnd(cells, likelihood[last], likelihood[last + 1]);
    }

    private static bool IsInInterval(double likelihood) => likelihood > IntervalLikelihood;

    /// <summary>How far past the midpoint of its outermost cell the interval ends, by linear interpolation.</summary>
    private static double DistanceToEnd(Cells cells, double inside, double outside) =>
        cells.Width * (inside - IntervalLikelihood) / (inside - outside);
}
