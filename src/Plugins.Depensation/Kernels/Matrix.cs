using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>
/// A matrix with a fast product, whose every element is summed in order and so has the same bits at any vector width.
/// Disposing of one lets the next use its memory.
/// </summary>
internal sealed class Matrix : IDisposable
{
    /// <summary>The product is made in tiles of this many rows by two vectors, which stay in registers.</summary>
    private const int TileRows = 4;

    /// <summary>Two of any processor's vectors.</summary>
    private const int LeastColumns = 16;

    private readonly double[] store;

    private Matrix(int rows, int columns)
    {
        Rows = rows;
        Columns = columns;
        store = ArrayPool<double>.Shared.Rent(rows * columns);
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>All the elements, row by row.</summary>
    public Span<double> Elements => store.AsSpan(0, Rows * Columns);

    public static Matrix OfZeros(int rows, int columns)
    {
        var matrix = new Matrix(rows, columns);
        matrix.Elements.Clear();
        return matrix;
    }

    public static Matrix OfRows(double[][] rows)
    {
        var matrix = new Matrix(rows.Length, rows[0].Length);
        for (var row = 0; row < rows.Length; row++)
            rows[row].CopyTo(matrix.Row(row));
        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix OfColumns(double[][] columns)
    {
        var matrix = new Matrix(columns[0].Length, columns.Length);
        for (var row = 0; row < matrix.Rows; row++)
        {
            var elements = matrix.Row(row);
            for (var column = 0; column < elements.Length; column++)
                elements[column] = columns[column][row];
        }

        return matrix;
    }

    public Span<double> Row(int row) => store.AsSpan(row * Columns, Columns);

    public void Dispose() => ArrayPool<double>.Shared.Return(store);

    /// <summary>Adds another matrix of the same size to this one.</summary>
    public void Add(Matrix other) => Vectors.AddWeighted(Elements, [other.store], [1]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ColumnSums()
    {
        var sums = new double[Columns];
        for (var row = 0; row < Rows; row++)
        {
            var elements = Row(row);
            for (var column = 0; column < sums.Length; column++)
                sums[column] += elements[column];
        }

        return sums;
    }

    public Matrix Times(Matrix right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Rows, Columns);
        ArgumentOutOfRangeException.ThrowIfLessThan(Rows, TileRows);
        ArgumentOutOfRangeException.ThrowIfLessThan(right.Columns, LeastColumns);

        // A last tile that would cross the edge is moved back, and so computes some elements twice.
        var product = new Matrix(Rows, right.Columns);
        var tileColumns = 2 * Vector<double>.Count;
        for (var column = 0; column < right.Columns; column += tileColumns)
        {
            for (var row = 0; row < Rows; row += TileRows)
                FillTile(product, right, Math.Min(row, Rows - TileRows), Math.Min(column, right.Columns - tileColumns));
        }

        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillTile(Matrix product, Matrix right, int row, int column)
    {
        var left0 = Row(row);
        var left1 = Row(row + 1)[..left0.Length];
        var left2 = Row(row + 2)[..left0.Length];
        var left3 = Row(row + 3)[..left0.Length];
        ref var rightStart = ref MemoryMarshal.GetReference(right.Elements);
        var rightColumns = (nuint)right.Columns;
        var offset = (nuint)column;

        Vector<double> first0 = default,
            first1 = default,
            first2 = default,
            first3 = default;
        Vector<double> second0 = default,
            second1 = default,
            second2 = default,
            second3 = default;
        for (var k = 0; k < left0.Length; k++)
        {
            var first = Vector.LoadUnsafe(ref rightStart, offset);
            var second = Vector.LoadUnsafe(ref rightStart, offset + (nuint)Vector<double>.Count);
            offset += rightColumns;

            first0 += first * left0[k];
            second0 += second * left0[k];
            first1 += first * left1[k];
            second1 += second * left1[k];
            first2 += first * left2[k];
            second2 += second * left2[k];
            first3 += first * left3[k];
            second3 += second * left3[k];
        }

        Store(first0, second0, product.Row(row)[column..]);
        Store(first1, second1, product.Row(row + 1)[column..]);
        Store(first2, second2, product.Row(row + 2)[column..]);
        Store(first3, second3, product.Row(row + 3)[column..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<double> first, Vector<double> second, Span<double> destination)
    {
        first.CopyTo(destination);
        second.CopyTo(destination[Vector<double>.Count..]);
    }
}
