using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Pipeline.Numerics.Particles;

/// <summary>
/// Aligned working rows for one step of one block. It is passed by value, so what a method takes is free again
/// when that method returns.
/// </summary>
public ref struct Scratch
{
    [ThreadStatic]
    private static AlignedBuffer? buffer;

    private readonly int vectors;
    private Span<Vector<double>> free;

    internal Scratch(int rows, int vectors)
    {
        if (buffer is null || buffer.Span.Length < rows * ParticleBlock.Capacity)
            buffer = new AlignedBuffer(rows * ParticleBlock.Capacity);
        free = MemoryMarshal.Cast<double, Vector<double>>(buffer.Span)[..(rows * vectors)];
        this.vectors = vectors;
    }

    /// <summary>So many rows, end to end, holding anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector<double>> Take(int rows = 1)
    {
        var taken = free[..(rows * vectors)];
        free = free[taken.Length..];
        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector<double>> TakeZeroed(int rows = 1)
    {
        // Span.Clear would call into the C library, which costs more than these few stores.
        var taken = Take(rows);
        foreach (ref var vector in taken)
            vector = Vector<double>.Zero;
        return taken;
    }
}
