using MathNet.Numerics.Providers.LinearAlgebra;
using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.LinearAlgebra;

/// <summary>
/// The lower triangular factor L of a positive definite matrix A = L L'. Use it to solve with or invert a covariance or
/// information matrix, to find its determinant, or to draw from a multivariate normal distribution.
/// </summary>
/// <remarks>
/// MathNet computes the factor. The solves are our own, because MathNet's add their terms in another order, which would
/// change the last bits of released results.
/// </remarks>
public sealed class Cholesky
{
    /// <summary>L, column after column, as MathNet stores a matrix.</summary>
    private readonly double[] columns;

    private Cholesky(double[] columns, int size)
    {
        this.columns = columns;
        Size = size;
        for (var i = 0; i < size; i++)
            LogDeterminant += 2 * Portable.Log(Lower(i, i));
    }

    /// <summary>The number of rows in A.</summary>
    public int Size { get; }

    /// <summary>The natural log of the determinant of A.</summary>
    public double LogDeterminant { get; }

    /// <summary>Factors a symmetric matrix, reading only its lower triangle.</summary>
    /// <returns>Null if the matrix is not finite and positive definite.</returns>
    public static Cholesky? Of(double[,] matrix)
    {
        // MathNet would accept an infinite diagonal. Checking first also spares most refusals the cost of an exception.
        if (!HasFinitePositiveDiagonal(matrix))
            return null;

        var size = matrix.GetLength(0);
        var columns = LowerTriangleByColumns(matrix);
        try
        {
            // Naming the managed provider keeps environment variables and native libraries from choosing another.
            // It shares a large matrix among threads by whole columns, so the order of each sum is fixed.
            ManagedLinearAlgebraProvider.Instance.CholeskyFactor(columns, size);
        }
        catch (ArgumentException)
        {
            // This is MathNet's only way to say that a matrix is not positive definite.
            return null;
        }

        return new Cholesky(columns, size);
    }

    /// <summary>Replaces z by L z, which turns independent standard normals into a draw with covariance A.</summary>
    public void Colour(Span<double> z)
    {
        for (var i = Size - 1; i >= 0; i--)
        {
            var sum = 0.0;
            for (var j = 0; j <= i; j++)
                sum += Lower(i, j) * z[j];
            z[i] = sum;
        }
    }

    /// <summary>
    /// Replaces x by the solution z of L z = x, which undoes <see cref="Colour"/>. The sum of the squares of z is the
    /// squared Mahalanobis distance of x.
    /// </summary>
    public void Whiten(Span<double> x)
    {
        for (var i = 0; i < Size; i++)
        {
            for (var j = 0; j < i; j++)
                x[i] -= Lower(i, j) * x[j];
            x[i] /= Lower(i, i);
        }
    }

    /// <summary>Replaces b by the solution x of A x = b.</summary>
    public void Solve(Span<double> b)
    {
        // Solve L z = b from the top down, and then L' x = z from the bottom up.
        Whiten(b);
        for (var i = Size - 1; i >= 0; i--)
        {
            for (var j = i + 1; j < Size; j++)
                b[i] -= Lower(j, i) * b[j];
            b[i] /= Lower(i, i);
        }
    }

    /// <summary>The inverse of A.</summary>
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

    private static bool HasFinitePositiveDiagonal(double[,] matrix)
    {
        for (var i = 0; i < matrix.GetLength(0); i++)
        {
            if (!(matrix[i, i] > 0 && double.IsFinite(matrix[i, i])))
                return false;
        }

        return true;
    }

    private static double[] LowerTriangleByColumns(double[,] matrix)
    {
        var size = matrix.GetLength(0);
        var columns = new double[size * size];
        for (var column = 0; column < size; column++)
        {
            for (var row = column; row < size; row++)
                columns[column * size + row] = matrix[row, column];
        }

        return columns;
    }

    private double Lower(int row, int column) => columns[column * Size + row];
}
