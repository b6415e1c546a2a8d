using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Numerics.Optimisation;

/// <summary>Second derivatives of a negative log likelihood at its minimum.</summary>
internal static class Curvature
{
    /// <summary>Each step is sized to raise the cost by about this, which is far above rounding and well inside the quadratic range.</summary>
    private const double Rise = 1e-3;

    /// <summary>Central differences among the free coordinates. The others get a row of the identity.</summary>
    public static double[,] Hessian(Func<double[], double> cost, Box box, double[] point, bool[] isFree)
    {
        var centre = cost(point);
        var steps = new double[box.Size];
        var hessian = new double[box.Size, box.Size];
        for (var i = 0; i < box.Size; i++)
        {
            hessian[i, i] = 1;
            if (!isFree[i])
                continue;

            var room = Math.Min(0.1, Math.Min(point[i] - box.Lower[i], box.Upper[i] - point[i]));
            steps[i] = Math.Min(1e-3, room);
            steps[i] = Math.Min(room, Bend(i) > 0 ? Math.Sqrt(2 * Rise / Bend(i)) : room);
            hessian[i, i] = Bend(i);
            for (var j = 0; j < i; j++)
                hessian[i, j] = hessian[j, i] = isFree[j]
                    ? (At(i, 1, j, 1) - At(i, 1, j, -1) - At(i, -1, j, 1) + At(i, -1, j, -1))
                        / (4 * steps[i] * steps[j])
                    : 0;
        }

        return hessian;

        double Bend(int i) => (At(i, 1, i, 0) + At(i, -1, i, 0) - 2 * centre) / (steps[i] * steps[i]);

        double At(int i, int iSign, int j, int jSign)
        {
            double[] moved = [.. point];
            moved[i] += iSign * steps[i];
            moved[j] += jSign * steps[j];
            return cost(moved);
        }
    }

    /// <summary>The free coordinates' standard errors with the others held. NaN for those others, or for all if the information is singular.</summary>
    public static double[] StandardErrors(double[,] information, bool[] isFree)
    {
        var reduced = (double[,])information.Clone();
        foreach (var i in Enumerable.Range(0, isFree.Length).Where(i => !isFree[i]))
        {
            for (var j = 0; j < isFree.Length; j++)
                reduced[i, j] = reduced[j, i] = i == j ? 1 : 0;
        }

        // A variance inflated this much by collinearity is rounding error.
        var covariance = Cholesky.Of(reduced)?.Inverse();
        var isSingular =
            covariance is null || Enumerable.Range(0, isFree.Length).Any(i => covariance[i, i] * reduced[i, i] > 1e10);
        return [.. isFree.Select((free, i) => free && !isSingular ? Math.Sqrt(covariance![i, i]) : double.NaN)];
    }
}
