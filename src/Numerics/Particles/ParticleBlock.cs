using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Pipeline.Numerics.Particles;

/// <summary>
/// The particles that an <see cref="IParticleSystem"/> works on in one call. Each quantity is a row of vectors, with
/// one particle in each lane. Loop from 0 to <see cref="Vectors"/>, and apply the model's equations to whole vectors.
/// </summary>
public readonly ref struct ParticleBlock
{
    /// <summary>The most particles in a block.</summary>
    /// <remarks>
    /// A row fills 21 cache lines. That is an odd number, so rows do not compete for the same cache sets. Each block
    /// has its own random streams, so changing the capacity would change results.
    /// </remarks>
    public const int Capacity = 168;

    /// <summary>The rows of the parameters, followed by those of the state.</summary>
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

    /// <summary>How many vectors each row has.</summary>
    public int Vectors => lanes / Vector<double>.Count;

    /// <summary>
    /// Whether this step should fill <see cref="Series"/>. An entry that is left unfilled is missing.
    /// </summary>
    public bool IsRecording => !series.IsEmpty;

    /// <summary>The row in which a step must write each particle's log likelihood.</summary>
    public Span<Vector<double>> LogWeight => Row(logWeights, 0);

    /// <summary>The row of one parameter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Vector<double>> Parameter(int index) => Row(rows, index);

    /// <summary>The row of one element of the state, to read and then overwrite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector<double>> State(int index) => Row(rows, parameterCount + index);

    /// <summary>One row of this step's independent standard normal draws.</summary>
    public ReadOnlySpan<Vector<double>> Noise(int index) => Row(noise, index);

    /// <summary>The row in which to report one series. It exists only while <see cref="IsRecording"/>.</summary>
    public Span<Vector<double>> Series(int index) => Row(series, index);

    /// <summary>
    /// Working space of so many rows. Each thread has only one such space, so ask only once in a step.
    /// </summary>
    public Scratch Scratch(int rows) => new(rows, Vectors);

    /// <summary>A count rounded up to whole vectors of any width. The spare lanes repeat a real particle.</summary>
    internal static int Lanes(int count) => LinearAlgebra.Vectors.Padded(count);

    /// <summary>How many blocks it takes to hold so many particles.</summary>
    internal static int BlocksFor(int particles) => (particles + Capacity - 1) / Capacity;

    /// <summary>How many of the particles are in a block. Only the last block can be short.</summary>
    internal static int CountIn(int block, int particles) => Math.Min(Capacity, particles - block * Capacity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<double>> Row(Span<double> values, int index) =>
        MemoryMarshal.Cast<double, Vector<double>>(values.Slice(index * Capacity, lanes));
}
