using System.Numerics;
using System.Runtime.CompilerServices;

namespace Pipeline.Numerics.LinearAlgebra;

/// <summary>
/// A small square matrix for inner loops, such as a transition between areas in a Kalman filter. Its arithmetic uses
/// vector instructions and allocates nothing. Matrices that are used together must have the same size.
/// </summary>
/// <remarks>Rows are padded to whole vectors, and each cell's sum has the same order at any vector width.</remarks>
public sealed class SquareMatrix
{
    private readonly double[] cells;

    /// <summary>The length of a row with its padding.</summary>
    private readonly int stride;

    /// <summary>A matrix of zeros.</summary>
    public SquareMatrix(int size)
    {
        Size = size;
        stride = Vectors.Padded(size);
        cells = new double[size * stride];
    }

    /// <summary>The number of rows, which is also the number of columns.</summary>
    public int Size { get; }

    /// <summary>One cell, to read or write.</summary>
    public ref double this[int row, int column] => ref cells[row * stride + column];

    /// <summary>One row, to read or write in place.</summary>
    public Span<double> Row(int row) => cells.AsSpan(row * stride, Size);

    /// <summary>Sets every cell to zero.</summary>
    public void Clear() => Array.Clear(cells);

    /// <summary>A new matrix with the same cells.</summary>
    public SquareMatrix Copy()
    {
        var copy = new SquareMatrix(Size);
        cells.CopyTo(copy.cells, 0);
        return copy;
    }

    /// <summary>Sets this to the product a b, or a' b. This matrix must be neither a nor b.</summary>
    /// <param name="byColumns">Whether to transpose a, which gives a' b.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetProduct(SquareMatrix a, SquareMatrix b, bool byColumns)
    {
        var left = a.cells;
        var right = Vectors.Over(b.cells);
        var result = Vectors.Over(cells);
        var vectorsInRow = stride / Vector<double>.Count;

        // Transposing a only changes how far apart its rows and its columns are.
        var leftRowStep = byColumns ? 1 : stride;
        var leftColumnStep = byColumns ? stride : 1;
        for (var row = 0; row < Size; row++)
        {
            for (var part = 0; part < vectorsInRow; part++)
            {
                var sum = Vector<double>.Zero;
                var inLeft = row * leftRowStep;
                for (var inRight = part; inRight < right.Length; inRight += vectorsInRow)
                {
                    sum += right[inRight] * left[inLeft];
                    inLeft += leftColumnStep;
                }

                result[row * vectorsInRow + part] = sum;
            }
        }
    }

    /// <summary>Subtracts scale times r' r from this matrix, where r is one of its own rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SubtractOuter(int row, double scale)
    {
        // The row is copied because the subtraction changes it too.
        Span<double> original = stackalloc double[stride];
        cells.AsSpan(row * stride, stride).CopyTo(original);
        var originalParts = Vectors.Over(original);
        var all = Vectors.Over(cells);
        var at = 0;
        for (var i = 0; i < Size; i++)
        {
            var factor = Vector.Create(scale * original[i]);
            foreach (var part in originalParts)
            {
                all[at] -= part * factor;
                at++;
            }
        }
    }

    /// <summary>Multiplies the row vector x by this matrix, which sums the rows with x as their weights.</summary>
    /// <param name="result">Receives the product. It may be x itself.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Combine(ReadOnlySpan<double> x, Span<double> result)
    {
        Span<double> sums = stackalloc double[stride];
        var sumParts = Vectors.Over(sums);
        var all = Vectors.Over(cells);
        var at = 0;
        for (var i = 0; i < Size; i++)
        {
            foreach (ref var part in sumParts)
            {
                part += all[at] * x[i];
                at++;
            }
        }

        sums[..Size].CopyTo(result);
    }

    /// <summary>Sets this to another matrix with each row multiplied by its own factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetScaled(SquareMatrix other, ReadOnlySpan<double> factors)
    {
        var source = Vectors.Over(other.cells);
        var all = Vectors.Over(cells);
        var at = 0;
        for (var row = 0; row < Size; row++)
        {
            for (var column = 0; column < stride; column += Vector<double>.Count)
            {
                all[at] = source[at] * factors[row];
                at++;
            }
        }
    }
}
