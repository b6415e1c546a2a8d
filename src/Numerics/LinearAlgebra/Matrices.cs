namespace Pipeline.Numerics.LinearAlgebra;

/// <summary>Makes and edits square matrices that are held as plain arrays.</summary>
internal static class Matrices
{
    public static double[,] Diagonal(ReadOnlySpan<double> values)
    {
        var matrix = new double[values.Length, values.Length];
        for (var i = 0; i < values.Length; i++)
            matrix[i, i] = values[i];
        return matrix;
    }

    /// <summary>Clears a coordinate's row and column, so that it has no effect on the others in a solve.</summary>
    /// <param name="diagonal">The value to leave where the row and the column cross.</param>
    public static void Isolate(double[,] matrix, int index, double diagonal)
    {
        for (var other = 0; other < matrix.GetLength(0); other++)
        {
            matrix[index, other] = 0;
            matrix[other, index] = 0;
        }

        matrix[index, index] = diagonal;
    }
}
