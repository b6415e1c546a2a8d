using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Pipeline.Numerics.Particles;

/// <summary>Up to <see cref="Capacity"/> particles, as a row of vectors for each quantity.</summary>
public readonly ref struct ParticleBlock
{
    /// <summary>
    /// A row fills 21 cache lines: an odd number, so that rows do not compete for the same cache sets.
    /// Random streams are tied to blocks, so changing this changes results.
    /// </summary>
    public const int Capacity = 168;

    private const int WidestVector = 8;

    private readonly Span<double> rows;
    private readonly Span<double> noise;
    private readonly Span<double> logWeights;
    private readonly Span<double> series;
    private readonly int parameterCount;
    private readonly int lanes;

    internal ParticleBlock(
        int count,
        int parameterCount,
        Span<double> rows,
        Span<double> noise,
        Span<double> logWeights,
        Span<double> series
    )
    {
        lanes = Lanes(count);
        this.parameterCount = parameterCount;
        this.rows = rows;
        this.noise = noise;
        this.logWeights = logWeights;
        this.series = series;
    }

    /// <summary>The length of each row.</summary>
    public int Vectors => lanes / Vector<double>.Count;

    /// <summary>Whether this step should fill <see cref="Series"/>. An entry left unfilled is missing.</summary>
    public bool IsRecording => !series.IsEmpty;

    public Span<Vector<double>> LogWeight => Row(logWeights, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Vector<double>> Parameter(int index) => Row(rows, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector<double>> State(int index) => Row(rows, parameterCount + index);

    public ReadOnlySpan<Vector<double>> Noise(int index) => Row(noise, index);

    public Span<Vector<double>> Series(int index) => Row(series, index);

    /// <summary>Working space of so many rows. It is this thread's only one, so ask once in a step.</summary>
    public Scratch Scratch(int rows) => new(rows, Vectors);

    /// <summary>A count rounded up to whole vectors of any width. The spare lanes repeat a real particle.</summary>
    internal static int Lanes(int count) => (count + WidestVector - 1) / WidestVector * WidestVector;

    internal static int BlocksFor(int particles) => (particles + Capacity - 1) / Capacity;

    internal static int CountIn(int block, int particles) => Math.Min(Capacity, particles - block * Capacity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<double>> Row(Span<double> values, int index) =>
        MemoryMarshal.Cast<double, Vector<double>>(values.Slice(index * Capacity, lanes));
}
