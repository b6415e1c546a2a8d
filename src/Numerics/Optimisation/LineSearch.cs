namespace Pipeline.Numerics.Optimisation;

/// <summary>
/// Finds the peak or the root of a function of one variable between two ends, without derivatives. Use it for such
/// things as the fishing rate that gives the most yield, or the one that takes a given catch.
/// </summary>
public static class LineSearch
{
    private const int MostSteps = 200;

    /// <summary>A root is found once its bracket has shrunk to this share of the first one.</summary>
    private const double NarrowestShare = 1e-14;

    /// <summary>
    /// Where a function with one peak between the ends is highest, to about eight digits, by the method of Brent
    /// (1973, chapter 5). The peak may be at an end.
    /// </summary>
    /// <param name="precision">How far from the peak is near enough, if fewer digits will do.</param>
    public static double Maximise(Func<double, double> function, double low, double high, double precision = 0)
    {
        var search = new PeakSearch(function, low, high, precision);
        for (var i = 0; i < MostSteps && !search.IsDone; i++)
            search.Step();
        return search.Best;
    }

    /// <summary>
    /// Where a function is zero, by false position with the Illinois rule. If its signs at the two ends do not differ,
    /// the result is the end at which it is nearer to zero.
    /// </summary>
    /// <param name="precision">A value of the function that is near enough to zero.</param>
    public static double Root(Func<double, double> function, double low, double high, double precision = 0)
    {
        // The root always lies between the latest point and the opposite one, whose value has the other sign.
        var opposite = CurvePoint.On(function, low);
        var latest = CurvePoint.On(function, high);
        if (!HaveOppositeSigns(opposite, latest))
            return Math.Abs(opposite.Y) < Math.Abs(latest.Y) ? low : high;

        var narrowest = NarrowestShare * (high - low);
        for (var i = 0; i < MostSteps; i++)
        {
            var isUnsettled = Math.Abs(latest.Y) > precision && Math.Abs(latest.X - opposite.X) > narrowest;
            if (!isUnsettled)
                break;

            var crossing = latest.X - latest.Y * (latest.X - opposite.X) / (latest.Y - opposite.Y);
            var next = CurvePoint.On(function, crossing);

            // The Illinois rule halves the value at an end that is kept, so that the other end cannot merely creep.
            if (HaveOppositeSigns(next, latest))
                opposite = latest;
            else
                opposite = new CurvePoint(opposite.X, opposite.Y / 2);
            latest = next;
        }

        return latest.X;
    }

    private static bool HaveOppositeSigns(CurvePoint a, CurvePoint b) => a.Y * b.Y < 0;
}
