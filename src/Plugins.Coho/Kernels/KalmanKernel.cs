using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.StateSpace;
using Pipeline.Plugins.Coho.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Coho.Kernels;

/// <summary>
/// Computes <see cref="NormalStateSpace.LogLikelihood"/> with the general layer's vector filter, which can also smooth.
/// One thread uses it at a time.
/// </summary>
/// <param name="remembers">Whether to keep what <see cref="Smooth"/> needs.</param>
internal sealed class KalmanKernel(int areas, double varianceFloor, bool remembers = false)
{
    private readonly KalmanFilter filter = new(areas, remembers);
    private readonly SquareMatrix transition = new(areas);
    private readonly double[] minusExpectedBefore = new double[areas];

    /// <summary>By week and area, what the sampling and expansion of a recovery add to its variance.</summary>
    public double[,]? ExtraVariances { get; init; }

    public double LogLikelihood(Season season, Cohort cohort)
    {
        Filter(season, cohort, fits: null);
        return filter.LogLikelihood;
    }

    /// <summary>The filter's forecast of each sampled cell from those before it, by week and then area.</summary>
    public PointFit[] Fits(Season season, Cohort cohort)
    {
        var fits = new List<PointFit>();
        Filter(season, cohort, fits);
        return [.. fits];
    }

    /// <summary>Each week's abundance, given all the recoveries of the last <see cref="LogLikelihood"/>.</summary>
    public SmoothedState[] Smooth() => filter.Smooth();

    private void Filter(Season season, Cohort cohort, List<PointFit>? fits)
    {
        filter.Start(season.Start);
        for (var week = 0; week < season.Moves.Length; week++)
        {
            Predict(season, week);
            Observe(season, cohort, week, fits);
        }
    }

    /// <summary>
    /// Equation 3.1. The filter takes noise of the form A diag(x) A' + diag(y), so
    /// <see cref="NormalStateSpace.ProcessCovariance"/> is x = -e_(t-1) and y = e_t, and needs no product of its own.
    /// </summary>
    private void Predict(Season season, int week)
    {
        var before = season.ExpectedBefore(week);
        for (var area = 0; area < areas; area++)
            minusExpectedBefore[area] = -before[area];
        filter.Predict(Transition(season, week), minusExpectedBefore, season.Expected[week]);
    }

    /// <summary>All of <see cref="NormalStateSpace.Transition"/> for a week, with a row for the area left.</summary>
    private SquareMatrix Transition(Season season, int week)
    {
        if (week == 0)
            return season.Moves[0];

        transition.SetScaled(season.Moves[week], season.Survival[week - 1]);
        return transition;
    }

    /// <summary>Equation 3.2, for each area that was sampled.</summary>
    private void Observe(Season season, Cohort cohort, int week, List<PointFit>? fits)
    {
        var expected = season.Expected[week];
        var harvest = season.Harvest[week];
        for (var area = 0; area < areas; area++)
        {
            if (!cohort.IsSampled(week, area))
                continue;

            var variance = NormalStateSpace.RecoveryVariance(expected[area], harvest[area], varianceFloor);
            if (ExtraVariances is not null)
                variance += ExtraVariances[week, area];
            fits?.Add(Forecast(area, harvest[area], variance, cohort.Recoveries[week, area]));
            filter.Observe(area, harvest[area], variance, cohort.Recoveries[week, area]);
        }
    }

    private PointFit Forecast(int area, double harvest, double noise, double recoveries)
    {
        var mean = harvest * filter.MeanOf(area);
        var variance = harvest * harvest * filter.VarianceOf(area) + noise;
        return new PointFit(mean, variance, Normal.LogDensity(recoveries, mean, Math.Sqrt(variance)));
    }
}
