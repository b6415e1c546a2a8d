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
    public static double Maximise(Func<double, double> function, double low, double high)
    {
        var floor = 1e-11 * (high - low);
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
            var trusted = Math.Abs(earlierStep) > tolerance && Math.Abs(toVertex) < Math.Abs(earlierStep) / 2
                && best.X + toVertex > low && best.X + toVertex < high;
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

    private static double StepToVertex(Point a, Point b, Point c)
    {
        var r = (a.X - b.X) * (a.Y - c.Y);
        var q = (a.X - c.X) * (a.Y - b.Y);
        return ((a.X - b.X) * r - (a.X - c.X) * q) / (2 * (q - r));
    }

    private readonly record struct Point(double X, double Y);
}
