using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Numerics.Optimisation;

/// <summary>
/// BFGS within a box, with numerical gradients, for a cost on the scale of a log likelihood and coordinates whose natural
/// steps are near 1. It steps back from points where the cost is infinite or not a number.
/// </summary>
public sealed class QuasiNewton(Func<double[], double> cost, Box box)
{
    private const int MostSteps = 400;
    private const double Difference = 1e-5;
    private const double LongestStep = 2;

    /// <param name="tolerance">The search ends when two steps running gain less than this.</param>
    /// <param name="curvature">A positive definite guess at the Hessian, if there is one.</param>
    public Minimum Minimise(ReadOnlySpan<double> start, double tolerance = 1e-8, double[,]? curvature = null)
    {
        var point = box.Clamp(start);
        var value = cost(point);
        if (!double.IsFinite(value))
            return new Minimum(point, double.PositiveInfinity, false);

        var (slope, diagonal) = Differentiate(point, value);
        var hessian = (double[,]?)curvature?.Clone() ?? diagonal;
        var isFresh = curvature is null;
        for (int step = 0, stalled = 0; step < MostSteps; step++)
        {
            if (Search(point, value, slope, hessian) is not { } next)
            {
                if (isFresh)
                    return new Minimum(point, value, true);
                (hessian, isFresh) = (diagonal, true);
                continue;
            }

            stalled = value - next.Cost < tolerance ? stalled + 1 : 0;
            if (stalled == 2)
                return next;

            (var nextSlope, diagonal) = Differentiate(next.Point, next.Cost);
            Learn(hessian, [.. next.Point.Zip(point, (a, b) => a - b)], [.. nextSlope.Zip(slope, (a, b) => a - b)]);
            (point, value, slope, isFresh) = (next.Point, next.Cost, nextSlope, false);
        }

        return new Minimum(point, value, false);
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    /// <summary>The BFGS update, with Powell's damping to keep it positive definite.</summary>
    private static void Learn(double[,] hessian, double[] step, double[] change)
    {
        var expected = step.Select((_, i) => step.Select((s, j) => hessian[i, j] * s).Sum()).ToArray();
        var expectedBend = Dot(step, expected);
        var bend = Dot(step, change);
        var trust = bend < 0.2 * expectedBend ? 0.8 * expectedBend / (expectedBend - bend) : 1;
        change = [.. change.Zip(expected, (seen, due) => trust * seen + (1 - trust) * due)];
        bend = Dot(step, change);
        for (var i = 0; i < step.Length && bend > 0; i++)
        {
            for (var j = 0; j < step.Length; j++)
                hessian[i, j] += change[i] * change[j] / bend - expected[i] * expected[j] / expectedBend;
        }
    }

    /// <summary>The gradient, and the diagonal Hessian that central differences give with it.</summary>
    private (double[] Slope, double[,] Diagonal) Differentiate(double[] point, double value)
    {
        var slope = new double[box.Size];
        var diagonal = new double[box.Size, box.Size];
        for (var i = 0; i < box.Size; i++)
        {
            var (down, below) = Probe(point, value, i, -Difference);
            var (up, above) = Probe(point, value, i, Difference);
            slope[i] = up > down ? (above - below) / (up - down) : 0;
            var bend = up > 0 && down < 0 ? 2 * ((above - value) / up - (below - value) / down) / (up - down) : 0;
            diagonal[i, i] = Math.Max(Math.Abs(bend), Math.Max(Math.Abs(slope[i]), 0.01));
        }

        return (slope, diagonal);
    }

    private (double Offset, double Value) Probe(double[] point, double value, int index, double offset)
    {
        double[] moved = [.. point];
        moved[index] = Math.Clamp(point[index] + offset, box.Lower[index], box.Upper[index]);
        return moved[index] != point[index] && cost(moved) is var found && double.IsFinite(found)
            ? (moved[index] - point[index], found)
            : (0, value);
    }

    private Minimum? Search(double[] point, double value, double[] slope, double[,] hessian)
    {
        var reduced = (double[,])hessian.Clone();
        var direction = new double[box.Size];
        for (var i = 0; i < box.Size; i++)
        {
            var held = box.Holds(i, point[i], slope[i]);
            for (var j = 0; held && j < box.Size; j++)
                reduced[i, j] = reduced[j, i] = i == j ? 1 : 0;
            direction[i] = held ? 0 : -slope[i];
        }

        if (Cholesky.Of(reduced) is not { } system)
            return null;

        system.Solve(direction);
        var longest = direction.Select(Math.Abs).DefaultIfEmpty().Max();
        for (var length = Math.Min(1, LongestStep / longest); length * longest > 1e-9; length /= 3)
        {
            var next = box.Clamp([.. point.Zip(direction, (x, d) => x + length * d)]);
            var found = cost(next);
            if (
                found < value
                && double.IsFinite(found)
                && found <= value + 1e-4 * Dot(slope, [.. next.Zip(point, (a, b) => a - b)])
            )
                return new Minimum(next, found, true);
        }

        return null;
    }
}
