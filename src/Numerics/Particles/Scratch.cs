using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Numerics.Particles;

/// <summary>
/// Working rows for the intermediate results of one step of a particle model, so that the step allocates nothing. Get
/// it from <see cref="ParticleBlock.Scratch"/>. Pass it by value, and the rows that a method takes are free again when
/// that method returns.
/// </summary>
public ref struct Scratch
{
    [ThreadStatic]
    private static AlignedBuffer? buffer;

    private readonly int vectorsInRow;
    private Span<Vector<double>> free;

    internal Scratch(int rows, int vectorsInRow)
    {
        var needed = rows * ParticleBlock.Capacity;
        if (buffer is null || buffer.Span.Length < needed)
            buffer = new AlignedBuffer(needed);

        free = Vectors.Over(buffer.Span)[..(rows * vectorsInRow)];
        this.vectorsInRow = vectorsInRow;
    }

    /// <summary>Takes so many rows, laid end to end. They hold whatever was last written there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector<double>> Take(int rows = 1)
    {
        var taken = free[..(rows * vectorsInRow)];
        free = free[taken.Length..];
        return taken;
    }

    /// <summary>Takes so many rows, laid end to end, and fills them with zeros.</summary>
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
