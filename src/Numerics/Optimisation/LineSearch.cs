namespace Pipeline.Numerics.Optimisation;

/// <summary>Searches along one dimension.</summary>
public static class LineSearch
{
    private const double GoldenShare = 0.3819660112501051;
    private const int MostSteps = 200;

    /// <summary>
    /// Where a function with one peak between the ends is highest, to about eight digits: parabolas through the
    /// three best points, with golden sections when they stall (Brent 1973, chapter 5).
    /// </summary>
    /// <param name="precision">A coarser distance from the peak that will do.</param>
    public static double Maximise(Func<double, double> function, double low, double high, double precision = 0)
    {
        var floor = Math.Max(precision, 1e-11 * (high - low));
        var best = At(low + GoldenShare * (high - low));
        var second = best;
        var third = best;
        var step = 0.0;
        var earlierStep = 0.0;
        for (var i = 0; i < MostSteps; i++)
        {
            var tolerance = 1e-8 * Math.Abs(best.X) + floor;
            if (Math.Max(best.X - low, high - best.X) <= 2 * tolerance)
                break;

            var wideSide = best.X < (low + high) / 2 ? high - best.X : low - best.X;
            var toVertex = StepToVertex(best, second, third);
            var trusted =
                Math.Abs(earlierStep) > tolerance
                && Math.Abs(toVertex) < Math.Abs(earlierStep) / 2
                && best.X + toVertex > low
                && best.X + toVertex < high;
            (earlierStep, step) = trusted ? (step, toVertex) : (wideSide, GoldenShare * wideSide);
            if (Math.Min(best.X + step - low, high - best.X - step) < 2 * tolerance)
                step = Math.CopySign(tolerance, wideSide);

            var trial = At(best.X + Math.CopySign(Math.Max(Math.Abs(step), tolerance), step));
            if (trial.Y >= best.Y)
            {
                (low, high) = trial.X < best.X ? (low, best.X) : (best.X, high);
                (best, second, third) = (trial, best, second);
                continue;
            }

            (low, high) = trial.X < best.X ? (trial.X, high) : (low, trial.X);
            if (trial.Y >= second.Y || second.X == best.X)
                (second, third) = (trial, second);
            else if (trial.Y >= third.Y || third.X == best.X || third.X == second.X)
                third = trial;
        }

        return best.X;

        Point At(double x) => new(x, function(x));
    }

    /// <summary>Where a function is 0, between ends at which its signs differ: false position, with the Illinois rule against creeping.</summary>
    /// <param name="precision">A value of the function that is near enough to 0.</param>
    public static double Root(Func<double, double> function, double low, double high, double precision = 0)
    {
        var (kept, last) = (new Point(low, function(low)), new Point(high, function(high)));
        if (!(kept.Y * last.Y < 0))
            return Math.Abs(kept.Y) < Math.Abs(last.Y) ? low : high;

        for (
            var i = 0;
            i < MostSteps && Math.Abs(last.Y) > precision && Math.Abs(last.X - kept.X) > 1e-14 * (high - low);
            i++
        )
        {
            var x = last.X - last.Y * (last.X - kept.X) / (last.Y - kept.Y);
            var next = new Point(x, function(x));
            (kept, last) = (next.Y * last.Y < 0 ? last : kept with { Y = kept.Y / 2 }, next);
        }

        return last.X;
    }

    private static double StepToVertex(Point a, Point b, Point c)
    {
        var r = (a.X - b.X) * (a.Y - c.Y);
        var q = (a.X - c.X) * (a.Y - b.Y);
        return ((a.X - b.X) * r - (a.X - c.X) * q) / (2 * (q - r));
    }

    private readonly record struct Point(double X, double Y);
}
