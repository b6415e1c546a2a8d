using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Pipeline.Numerics.LinearAlgebra;

/// <summary>A small square matrix whose rows are padded to whole vectors. Each cell's sums run in the same order at any width.</summary>
public sealed class SquareMatrix
{
    private const int Lanes = 8;

    private readonly double[] cells;
    private readonly int stride;

    public SquareMatrix(int size)
    {
        Size = size;
        stride = (size + Lanes - 1) / Lanes * Lanes;
        cells = new double[size * stride];
    }

    public int Size { get; }

    public ref double this[int row, int column] => ref cells[row * stride + column];

    public Span<double> Row(int row) => cells.AsSpan(row * stride, Size);

    public void Clear() => Array.Clear(cells);

    public SquareMatrix Copy()
    {
        var copy = new SquareMatrix(Size);
        cells.CopyTo(copy.cells, 0);
        return copy;
    }

    /// <summary>Sets this to a' b, or with <paramref name="byColumns"/> off, to a b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetProduct(SquareMatrix a, SquareMatrix b, bool byColumns)
    {
        var rows = Vectors(b.cells);
        var result = Vectors(cells);
        var width = stride / Vector<double>.Count;
        var (down, along) = byColumns ? (1, stride) : (stride, 1);
        var factors = a.cells;
        for (var i = 0; i < Size; i++)
        {
            for (var j = 0; j < width; j++)
            {
                var sum = Vector<double>.Zero;
                for (int k = j, at = i * down; k < rows.Length; k += width, at += along)
                    sum += rows[k] * factors[at];
                result[i * width + j] = sum;
            }
        }
    }

    /// <summary>Subtracts scale times the outer product of a row with itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SubtractOuter(int row, double scale)
    {
        Span<double> copy = stackalloc double[stride];
        cells.AsSpan(row * stride, stride).CopyTo(copy);
        var source = Vectors(copy);
        var all = Vectors(cells);
        for (int i = 0, at = 0; i < Size; i++)
        {
            var factor = Vector.Create(scale * copy[i]);
            foreach (var part in source)
                all[at++] -= part * factor;
        }
    }

    /// <summary>Writes x' times this, which is the sum of the rows weighted by x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Combine(ReadOnlySpan<double> x, Span<double> result)
    {
        Span<double> sums = stackalloc double[stride];
        var parts = Vectors(sums);
        var all = Vectors(cells);
        for (int i = 0, at = 0; i < Size; i++)
        {
            foreach (ref var part in parts)
                part += all[at++] * x[i];
        }

        sums[..Size].CopyTo(result);
    }

    /// <summary>Sets this to another matrix with each row multiplied by its factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetScaled(SquareMatrix other, ReadOnlySpan<double> factors)
    {
        var source = Vectors(other.cells);
        var all = Vectors(cells);
        for (int i = 0, at = 0; i < Size; i++)
        {
            for (var j = 0; j < stride; j += Vector<double>.Count, at++)
                all[at] = source[at] * factors[i];
        }
    }

    private static Span<Vector<double>> Vectors(Span<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);
}
