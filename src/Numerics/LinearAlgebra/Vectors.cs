using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Pipeline.Numerics.LinearAlgebra;

/// <summary>Sums of vectors, element by element, and so the same at any vector width.</summary>
public static class Vectors
{
    /// <summary>Adds each row, times its weight, to the total.</summary>
    /// <param name="negligible">Rows with no more weight than this are passed over.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddWeighted(
        Span<double> total,
        double[][] rows,
        ReadOnlySpan<double> weights,
        double negligible = 0
    )
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(total);
        for (var r = 0; r < rows.Length; r++)
        {
            var weight = weights[r];
            if (Math.Abs(weight) <= negligible)
                continue;

            var row = rows[r].AsSpan(0, total.Length);
            var parts = MemoryMarshal.Cast<double, Vector<double>>(row)[..sums.Length];
            for (var i = 0; i < sums.Length; i++)
                sums[i] += parts[i] * weight;
            for (var i = sums.Length * Vector<double>.Count; i < total.Length; i++)
                total[i] += row[i] * weight;
        }
    }
}
