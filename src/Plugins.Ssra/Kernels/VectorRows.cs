using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Particles;

namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>
/// Operations on whole rows. A row holds one quantity for a block of particles, as vectors with a particle in each
/// lane. The kernels index a row's vectors by v.
/// </summary>
internal static class VectorRows
{
    /// <summary>One of several rows that lie end to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Row(this Span<Vector<double>> rows, int row, int length) =>
        rows.Slice(row * length, length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(this Span<Vector<double>> sum, ReadOnlySpan<Vector<double>> terms, double scale)
    {
        var factor = Vector.Create(scale);

        // Equal lengths let the compiler drop the loop's bounds checks.
        terms = terms[..sum.Length];
        for (var v = 0; v < sum.Length; v++)
            sum[v] += terms[v] * factor;
    }

    /// <summary>Copies a row into a series, if the block is recording its history.</summary>
    public static void Record(this ParticleBlock block, int series, ReadOnlySpan<Vector<double>> values)
    {
        if (block.IsRecording)
            values.CopyTo(block.Series(series));
    }
}
