using System.Runtime.InteropServices;

namespace Pipeline.Numerics.Particles;

/// <summary>Doubles that start on a cache line. A vector that straddles two lines takes about twice as long to store.</summary>
internal sealed class AlignedBuffer
{
    private const int CacheLine = 64;

    private readonly double[] values;
    private readonly int start;

    public AlignedBuffer(int length)
    {
        values = GC.AllocateUninitializedArray<double>(checked(length + CacheLine / sizeof(double)), pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(values, 0) & (CacheLine - 1)) / sizeof(double);
    }

    public Span<double> Span => values.AsSpan(start);
}
