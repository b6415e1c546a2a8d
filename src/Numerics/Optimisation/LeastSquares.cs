using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Numerics.Optimisation;

/// <summary>Levenberg-Marquardt within a box, on coordinates whose natural steps are near 1. One thread uses it at a time.</summary>
/// <param name="count">How many residuals there are.</param>
public sealed class LeastSquares(ResidualFunction residuals, int count, Box box)
{
    private const int MostSteps = 500;
    private const double Difference = 1e-7;

    private readonly double[][] jacobian = [.. box.Lower.Select(_ => new double[count])];
    private readonly double[,] crossProducts = new double[box.Size, box.Size];
    private readonly double[,] damped = new double[box.Size, box.Size];
    private readonly double[] slope = new double[box.Size];
    private double[] here = new double[count];
    private double[] there = new double[count];

    /// <param name="tolerance">The search ends when a step lowers the sum of squares by less than this share.</param>
    public Minimum Minimise(ReadOnlySpan<double> start, double tolerance = 1e-12)
    {
        var point = box.Clamp(start);
        var cost = Cost(point, here);
        var negligible = 1e-26 * cost;
        var damping = 1e-3;
        for (var step = 0; step < MostSteps && double.IsFinite(cost); step++)
        {
            Linearise(point);
            double[]? next;
            double nextCost;
            for (; (next = Step(point, damping)) is null || !((nextCost = Cost(next, there)) < cost); damping *= 8)
            {
                if (damping > 1e10)
                    return new Minimum(point, cost, true);
            }

            (here, there) = (there, here);
            if (cost - nextCost <= tolerance * cost + negligible)
                return new Minimum(next, nextCost, true);
            (point, cost, damping) = (next, nextCost, Math.Max(damping / 5, 1e-12));
        }

        return new Minimum(point, cost, false);
    }

    /// <summary>J'J at a point. Over the error variance, it is the information matrix.</summary>
    public double[,] CrossProducts(double[] point)
    {
        Cost(point, here);
        Linearise(point);
        return (double[,])crossProducts.Clone();
    }

    private static double Dot(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    private double Cost(double[] point, double[] values)
    {
        residuals(point, values);
        var cost = Dot(values, values);
        return double.IsNaN(cost) ? double.PositiveInfinity : cost;
    }

    private void Linearise(double[] point)
    {
        for (var j = 0; j < point.Length; j++)
        {
            var column = jacobian[j];
            if (box.Lower[j] < box.Upper[j])
            {
                var value = point[j];
                point[j] += value + Difference <= box.Upper[j] ? Difference : -Difference;
                residuals(point, column);
                for (var i = 0; i < count; i++)
                    column[i] = (column[i] - here[i]) / (point[j] - value);
                point[j] = value;
            }

            slope[j] = Dot(column, here);
            for (var k = 0; k <= j; k++)
                crossProducts[j, k] = crossProducts[k, j] = Dot(column, jacobian[k]);
        }
    }

    private double[]? Step(double[] point, double damping)
    {
        var largest = 0.0;
        for (var j = 0; j < point.Length; j++)
            largest = Math.Max(largest, crossProducts[j, j]);

        Array.Copy(crossProducts, damped, damped.Length);
        var next = new double[point.Length];
        for (var j = 0; j < point.Length; j++)
        {
            var held = box.Holds(j, point[j], slope[j]);
            for (var k = 0; held && k < point.Length; k++)
                damped[j, k] = damped[k, j] = 0;
            damped[j, j] += damping * (crossProducts[j, j] + 1e-4 * largest);
            next[j] = held ? 0 : -slope[j];
        }

        if (Cholesky.Of(damped) is not { } system)
            return null;

        system.Solve(next);
        for (var j = 0; j < point.Length; j++)
            next[j] = Math.Clamp(point[j] + next[j], box.Lower[j], box.Upper[j]);
        return next;
    }
}
