namespace Pipeline.Numerics.Optimisation;

/// <summary>
/// Finds the ends of profile likelihood intervals. It moves one coordinate away from the optimum, refitting the others,
/// until the cost reaches a limit.
/// </summary>
/// <param name="minimise">Finds the best fit from a start, within a box.</param>
/// <param name="best">The fit with every coordinate free.</param>
/// <param name="limit">The cost at the ends of an interval.</param>
internal sealed class Profile(Func<double[], Box, Minimum> minimise, Box box, Minimum best, double limit)
{
    private const int MostSteps = 60;

    /// <summary>Steps aim a little past the limit, so that the next one is likely to bracket it.</summary>
    private const double TargetReach = 1.02;

    // An end is found when a fit's reach is this near to 1, or when the bracket is this narrow.
    private const double ReachTolerance = 1e-4;
    private const double NarrowestBracket = 1e-7;

    /// <summary>False position can creep up on the end from one side, so every third step bisects.</summary>
    private const int BisectEvery = 3;

    private Minimum? betterThanBest;

    /// <summary>The lowest cost met so far. If it is below the optimum's, that optimum was only a local one.</summary>
    public Minimum Lowest => betterThanBest ?? best;

    /// <summary>One end of a coordinate's interval, or NaN if it lies beyond the coordinate's bound.</summary>
    /// <param name="step">
    /// A guess at the distance to the end: negative for the lower end, positive for the upper.
    /// </param>
    public double End(int index, double step)
    {
        var bound = step < 0 ? box.Lower[index] : box.Upper[index];
        var inside = best;
        for (var i = 0; i < MostSteps && inside.Point[index] != bound; i++)
        {
            var trial = FitAt(index, box.Clamp(index, inside.Point[index] + step), inside);
            if (Reach(trial) >= 1)
                return Narrow(index, inside, trial);

            step = NextStep(step, Reach(inside), Reach(trial));
            inside = trial;
        }

        return double.NaN;
    }

    /// <summary>Extrapolates the last step's gain in reach to the target, but at most doubles the step.</summary>
    private static double NextStep(double step, double reachBefore, double reachAfter)
    {
        var slope = (reachAfter - reachBefore) / Math.Abs(step);
        var toTarget = slope > 0 ? (TargetReach - reachAfter) / slope : double.MaxValue;
        return Math.CopySign(Math.Min(2 * Math.Abs(step), toTarget), step);
    }

    /// <summary>
    /// How far a fit is towards the end of the interval: 0 at the optimum and 1 at the limit. It is linear in the
    /// coordinate if the cost is quadratic.
    /// </summary>
    private double Reach(Minimum fit) => Math.Sqrt(Math.Max(0, fit.Cost - best.Cost) / (limit - best.Cost));

    /// <summary>The best fit with one coordinate fixed at a value.</summary>
    private Minimum FitAt(int index, double value, Minimum start)
    {
        var fit = minimise(start.Point, box.Fixing(index, value));
        if (fit.Cost < Lowest.Cost)
            betterThanBest = fit;
        return fit;
    }

    /// <summary>Closes in on the end by false position, from a fit on each side of it.</summary>
    private double Narrow(int index, Minimum inside, Minimum outside)
    {
        for (var i = 1; ; i++)
        {
            var shortfall = 1 - Reach(inside);
            var overshoot = Reach(outside) - 1;
            var share = double.IsFinite(outside.Cost) ? shortfall / (Reach(outside) - Reach(inside)) : 0.5;
            var width = outside.Point[index] - inside.Point[index];
            var isFound = Math.Min(shortfall, overshoot) < ReachTolerance || Math.Abs(width) < NarrowestBracket;
            if (isFound || i == MostSteps)
                return inside.Point[index] + share * width;

            if (i % BisectEvery == 0)
                share = 0.5;

            var trial = FitAt(index, inside.Point[index] + share * width, inside);
            if (Reach(trial) < 1)
                inside = trial;
            else
                outside = trial;
        }
    }
}
