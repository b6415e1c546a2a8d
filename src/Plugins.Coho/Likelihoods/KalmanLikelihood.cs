using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.StateSpace;
using Pipeline.Plugins.Coho.Dynamics;

namespace Pipeline.Plugins.Coho.Likelihoods;

/// <summary>
/// The normal state-space model of Newman (2000, equations 3.1 and 3.2). With A = M S and e the unconditional expected abundance,
/// the state's noise is diag(A e) - A diag(e) A', and a recovery's variance is e h (1 - h) plus the floor.
/// </summary>
internal sealed class KalmanLikelihood(int size, double floor, bool remembers = false)
{
    private readonly SquareMatrix transition = new(size);
    private readonly double[] removed = new double[size];

    public KalmanFilter Filter { get; } = new(size, remembers);

    public double Of(Season season, Cohort cohort)
    {
        Filter.Start(season.Start);
        for (var week = 0; week < season.Moves.Length; week++)
        {
            var before = week == 0 ? season.Start : season.Expected[week - 1];
            for (var area = 0; area < size; area++)
                removed[area] = -before[area];
            if (week > 0)
                transition.SetScaled(season.Moves[week], season.Survival[week - 1]);
            var expected = season.Expected[week];
            Filter.Predict(week == 0 ? season.Moves[0] : transition, removed, expected);

            var harvest = season.Harvest[week];
            for (var area = 0; area < size; area++)
            {
                if (!double.IsNaN(cohort.Recoveries[week, area]))
                    Filter.Observe(
                        area,
                        harvest[area],
                        expected[area] * harvest[area] * (1 - harvest[area]) + floor,
                        cohort.Recoveries[week, area]
                    );
            }
        }

        return Filter.LogLikelihood;
    }
}
