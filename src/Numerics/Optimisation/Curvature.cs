using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Numerics.Optimisation;

/// <summary>The second derivatives of a negative log likelihood at its minimum, and the errors they imply.</summary>
internal static class Curvature
{
    /// <summary>
    /// Each step is sized to raise the cost by about this much, which is far above rounding error and well inside the
    /// range where the cost is quadratic.
    /// </summary>
    private const double Rise = 1e-3;

    /// <summary>The step that gives a first estimate of the curvature, from which the real step is sized.</summary>
    private const double TrialStep = 1e-3;

    private const double LongestStep = 0.1;

    /// <summary>A variance that collinearity has inflated by more than this is only rounding error.</summary>
    private const double MostInflation = 1e10;

    /// <summary>Central differences among the free coordinates. The others get a row of the identity matrix.</summary>
    public static double[,] Hessian(Func<double[], double> cost, Box box, double[] point, bool[] isFree)
    {
        var differences = new CentralDifferences(cost, point);
        var steps = new double[box.Size];
        var hessian = new double[box.Size, box.Size];
        for (var i = 0; i < box.Size; i++)
        {
            if (!isFree[i])
            {
                hessian[i, i] = 1;
                continue;
            }

            var toNearerBound = Math.Min(point[i] - box.Lower[i], box.Upper[i] - point[i]);
            steps[i] = ChooseStep(differences, i, room: Math.Min(LongestStep, toNearerBound));
            hessian[i, i] = differences.Second(i, steps[i]);
            for (var j = 0; j < i; j++)
            {
                hessian[i, j] = isFree[j] ? differences.Mixed(i, steps[i], j, steps[j]) : 0;
                hessian[j, i] = hessian[i, j];
            }
        }

        return hessian;
    }

    /// <summary>
    /// The standard errors of the free coordinates, with the others fixed. They are NaN for those others, and for all
    /// coordinates if the information is singular.
    /// </summary>
    public static double[] StandardErrors(double[,] information, bool[] isFree)
    {
        var reduced = (double[,])information.Clone();
        for (var i = 0; i < isFree.Length; i++)
        {
            if (!isFree[i])
                Matrices.Isolate(reduced, i, diagonal: 1);
        }

        var covariance = Cholesky.Of(reduced)?.Inverse();
        if (covariance is null || IsCollinear(reduced, covariance))
            return Array.ConvertAll(isFree, _ => double.NaN);

        return [.. isFree.Select((free, i) => free ? Math.Sqrt(covariance[i, i]) : double.NaN)];
    }

    private static double ChooseStep(CentralDifferences differences, int index, double room)
    {
        var trial = Math.Min(TrialStep, room);
        if (!(differences.Second(index, trial) > 0))
            return room;

        return Math.Min(room, Math.Sqrt(2 * Rise / differences.Second(index, trial)));
    }

    private static bool IsCollinear(double[,] information, double[,] covariance) =>
        Enumerable.Range(0, information.GetLength(0)).Any(i => covariance[i, i] * information[i, i] > MostInflation);

    /// <summary>Second derivatives of a function at one point.</summary>
    private sealed class CentralDifferences
    {
        private readonly Func<double[], double> cost;
        private readonly double[] point;
        private readonly double atPoint;

        public CentralDifferences(Func<double[], double> cost, double[] point)
        {
            this.cost = cost;
            this.point = point;
            atPoint = cost(point);
        }

        public double Second(int i, double step)
        {
            var up = cost(Moved(point, i, step));
            var down = cost(Moved(point, i, -step));
            return (up + down - 2 * atPoint) / (step * step);
        }

        public double Mixed(int i, double iStep, int j, double jStep)
        {
            var up = Moved(point, i, iStep);
            var down = Moved(point, i, -iStep);
            var upUp = cost(Moved(up, j, jStep));
            var upDown = cost(Moved(up, j, -jStep));
            var downUp = cost(Moved(down, j, jStep));
            var downDown = cost(Moved(down, j, -jStep));
            return (upUp - upDown - downUp + downDown) / (4 * iStep * jStep);
        }

        private static double[] Moved(double[] from, int index, double step)
        {
            double[] moved = [.. from];
            moved[index] += step;
            return moved;
        }
    }
}
