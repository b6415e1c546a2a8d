using System.Runtime.InteropServices;

namespace Pipeline.Numerics.Particles;

/// <summary>
/// Uninitialised doubles that start on a cache line. A vector that straddles two lines takes about twice as long to
/// store.
/// </summary>
internal sealed class AlignedBuffer
{
    private const int CacheLineBytes = 64;
    private const int DoublesInLine = CacheLineBytes / sizeof(double);

    private readonly double[] values;
    private readonly int start;

    public AlignedBuffer(int length)
    {
        // The array is pinned so that the garbage collector cannot move it off the line.
        values = GC.AllocateUninitializedArray<double>(checked(length + DoublesInLine), pinned: true);
        var address = Marshal.UnsafeAddrOfPinnedArrayElement(values, 0);
        var bytesToNextLine = (int)(-address & (CacheLineBytes - 1));
        start = bytesToNextLine / sizeof(double);
    }

    /// <summary>At least as many doubles as were asked for.</summary>
    public Span<double> Span => values.AsSpan(start);
}
