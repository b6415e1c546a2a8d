using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.LinearAlgebra;

/// <summary>The factor L of a positive definite matrix A = L L'.</summary>
public sealed class Cholesky
{
    private readonly double[,] lower;

    private Cholesky(double[,] lower)
    {
        this.lower = lower;
        for (var i = 0; i < Size; i++)
            LogDeterminant += 2 * Portable.Log(lower[i, i]);
    }

    public int Size => lower.GetLength(0);

    /// <summary>ln det A.</summary>
    public double LogDeterminant { get; }

    /// <summary>Factors a symmetric matrix from its lower triangle. Null if it is not positive definite.</summary>
    public static Cholesky? Of(double[,] matrix)
    {
        var size = matrix.GetLength(0);
        var lower = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var rest = matrix[i, j];
                for (var k = 0; k < j; k++)
                    rest -= lower[i, k] * lower[j, k];
                if (i == j && !(rest > 0 && double.IsFinite(rest)))
                    return null;
                lower[i, j] = i == j ? Math.Sqrt(rest) : rest / lower[j, j];
            }
        }

        return new Cholesky(lower);
    }

    /// <summary>Replaces z by L z, which turns independent standard normals into draws with covariance A.</summary>
    public void Colour(Span<double> z)
    {
        for (var i = Size - 1; i >= 0; i--)
        {
            var sum = 0.0;
            for (var j = 0; j <= i; j++)
                sum += lower[i, j] * z[j];
            z[i] = sum;
        }
    }

    /// <summary>Replaces x by the solution z of L z = x.</summary>
    public void Whiten(Span<double> x)
    {
        for (var i = 0; i < Size; i++)
        {
            for (var j = 0; j < i; j++)
                x[i] -= lower[i, j] * x[j];
            x[i] /= lower[i, i];
        }
    }

    /// <summary>Replaces b by the solution x of A x = b.</summary>
    public void Solve(Span<double> b)
    {
        Whiten(b);
        for (var i = Size - 1; i >= 0; i--)
        {
            for (var j = i + 1; j < Size; j++)
                b[i] -= lower[j, i] * b[j];
            b[i] /= lower[i, i];
        }
    }

    public double[,] Inverse()
    {
        var inverse = new double[Size, Size];
        for (var j = 0; j < Size; j++)
        {
            var column = new double[Size];
            column[j] = 1;
            Solve(column);
            for (var i = 0; i < Size; i++)
                inverse[i, j] = column[i];
        }

        return inverse;
    }
}
