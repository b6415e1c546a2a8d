using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Numerics.Optimisation;

/// <summary>
/// Minimises a sum of squared residuals within bounds, by the Levenberg-Marquardt method with numerical derivatives.
/// Use it to fit a curve; for any other cost, use <see cref="QuasiNewton"/>. Choose coordinates in which a step of
/// about 1 is natural, such as logs. Only one thread may use an instance at a time.
/// </summary>
/// <param name="residuals">Writes the residuals at a point.</param>
/// <param name="count">How many residuals there are.</param>
/// <param name="box">The bounds on the coordinates.</param>
public sealed class LeastSquares(ResidualFunction residuals, int count, Box box)
{
    private const int MostSteps = 500;

    /// <summary>The step of a forward difference, near the square root of a double's precision.</summary>
    private const double DifferenceStep = 1e-7;

    /// <summary>
    /// A gain of this share of the first cost is only rounding error. It ends a search for an exact fit.
    /// </summary>
    private const double RoundingShare = 1e-26;

    // With little damping a step is that of Gauss-Newton, and with much it is a short step straight downhill. Damping
    // rises after a step that fails and falls after one that succeeds.
    private const double FirstDamping = 1e-3;
    private const double LeastDamping = 1e-12;
    private const double MostDamping = 1e10;
    private const double DampingRise = 8;
    private const double DampingFall = 5;

    /// <summary>
    /// Damping includes this share of the largest curvature, so that a flat coordinate is damped too.
    /// </summary>
    private const double CurvatureFloor = 1e-4;

    /// <summary>The columns of the Jacobian J: for each coordinate, the derivative of every residual.</summary>
    private readonly double[][] jacobian = [.. box.Lower.Select(_ => new double[count])];

    /// <summary>J'J, which is about half the Hessian of the cost.</summary>
    private readonly double[,] crossProducts = new double[box.Size, box.Size];

    /// <summary>J'r, which is half the gradient of the cost.</summary>
    private readonly double[] slope = new double[box.Size];

    private readonly double[,] damped = new double[box.Size, box.Size];
    private double[] currentResiduals = new double[count];
    private double[] trialResiduals = new double[count];
    private double damping;

    /// <summary>Searches for the least sum of squares, which is the cost of the result.</summary>
    /// <param name="start">Where to begin. It is moved inside the box if it is outside.</param>
    /// <param name="tolerance">The search ends when a step lowers the sum of squares by less than this share.</param>
    public Minimum Minimise(ReadOnlySpan<double> start, double tolerance = 1e-12)
    {
        var current = Evaluate(box.Clamp(start), currentResiduals);
        var roundingError = RoundingShare * current.Cost;
        damping = FirstDamping;
        for (var step = 0; step < MostSteps && double.IsFinite(current.Cost); step++)
        {
            Linearise(current.Point);
            if (!TryDescend(current, out var next))
                return new Minimum(current.Point, current.Cost, Converged: true);

            (currentResiduals, trialResiduals) = (trialResiduals, currentResiduals);
            var gain = current.Cost - next.Cost;
            if (gain <= tolerance * current.Cost + roundingError)
                return new Minimum(next.Point, next.Cost, Converged: true);

            current = next;
            damping = Math.Max(damping / DampingFall, LeastDamping);
        }

        return new Minimum(current.Point, current.Cost, Converged: false);
    }

    /// <summary>
    /// J'J at a point, where J is the Jacobian of the residuals. At the best fit, its inverse times the error variance
    /// is the covariance of the estimates. A fixed coordinate has a row and a column of zeros.
    /// </summary>
    public double[,] CrossProducts(double[] point)
    {
        residuals(point, currentResiduals);
        Linearise(point);
        return (double[,])crossProducts.Clone();
    }

    private Trial Evaluate(double[] point, double[] into)
    {
        residuals(point, into);
        var sumOfSquares = Vectors.Dot(into, into);
        return new Trial(point, double.IsNaN(sumOfSquares) ? double.PositiveInfinity : sumOfSquares);
    }

    /// <summary>Finds J, J'r and J'J at the point that has the current residuals.</summary>
    private void Linearise(double[] point)
    {
        for (var j = 0; j < point.Length; j++)
        {
            if (box.Lower[j] < box.Upper[j])
                Differentiate(point, j);

            slope[j] = Vectors.Dot(jacobian[j], currentResiduals);
            for (var k = 0; k <= j; k++)
            {
                var product = Vectors.Dot(jacobian[j], jacobian[k]);
                crossProducts[j, k] = product;
                crossProducts[k, j] = product;
            }
        }
    }

    /// <summary>Fills one column of J by a forward difference, or by a backward one at the upper bound.</summary>
    private void Differentiate(double[] point, int index)
    {
        var column = jacobian[index];
        var original = point[index];
        var hasRoomAbove = original + DifferenceStep <= box.Upper[index];
        point[index] += hasRoomAbove ? DifferenceStep : -DifferenceStep;
        residuals(point, column);

        // Rounding makes the step that was taken differ a little from the one that was asked for.
        var stepTaken = point[index] - original;
        for (var i = 0; i < count; i++)
            column[i] = (column[i] - currentResiduals[i]) / stepTaken;
        point[index] = original;
    }

    /// <summary>Raises the damping until a step lowers the cost. False if no step does.</summary>
    private bool TryDescend(Trial current, out Trial next)
    {
        while (true)
        {
            var point = DampedStep(current.Point);
            next = point is null ? current : Evaluate(point, trialResiduals);
            if (next.Cost < current.Cost)
                return true;
            if (damping > MostDamping)
                return false;

            damping *= DampingRise;
        }
    }

    /// <summary>The point that the damped normal equations lead to, or null if they are singular.</summary>
    private double[]? DampedStep(double[] point)
    {
        var largestCurvature = 0.0;
        for (var j = 0; j < point.Length; j++)
            largestCurvature = Math.Max(largestCurvature, crossProducts[j, j]);

        Array.Copy(crossProducts, damped, damped.Length);
        var step = new double[point.Length];
        for (var j = 0; j < point.Length; j++)
        {
            if (box.Holds(j, point[j], slope[j]))
                Matrices.Isolate(damped, j, diagonal: 0);
            else
                step[j] = -slope[j];

            damped[j, j] += damping * (crossProducts[j, j] + CurvatureFloor * largestCurvature);
        }

        var equations = Cholesky.Of(damped);
        if (equations is null)
            return null;

        equations.Solve(step);

        // The step's array is reused for the point that it leads to.
        for (var j = 0; j < point.Length; j++)
            step[j] = box.Clamp(j, point[j] + step[j]);
        return step;
    }

    /// <summary>A point and its sum of squares.</summary>
    private readonly record struct Trial(double[] Point, double Cost);
}
