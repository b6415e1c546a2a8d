using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Pipeline.Numerics.Particles;

/// <summary>
/// The parameters and states of all particles. They are stored block after block, and within a block row after row,
/// with one lane of each row for each particle.
/// </summary>
internal sealed class Population(int particles, int rows)
{
    private const int Capacity = ParticleBlock.Capacity;

    /// <summary>The bits of negative infinity, the log weight of an impossible particle.</summary>
    private const long DeadBits = unchecked((long)0xFFF0000000000000);

    private readonly AlignedBuffer values = new(checked(ParticleBlock.BlocksFor(particles) * Capacity * rows));

    public Span<double> Block(int block) => values.Span.Slice(block * rows * Capacity, rows * Capacity);

    public double Value(int particle, int row) => values.Span[Offset(particle) + row * Capacity];

    /// <summary>
    /// Fills a block with copies of some particles of another population. Spare lanes repeat the last.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(int block, Population source, ReadOnlySpan<int> parents)
    {
        Span<int> offsets = stackalloc int[ParticleBlock.Lanes(parents.Length)];
        for (var lane = 0; lane < offsets.Length; lane++)
            offsets[lane] = source.Offset(parents[Math.Min(lane, parents.Length - 1)]);

        var target = Block(block);
        for (var row = 0; row < rows; row++)
        {
            var from = source.values.Span[(row * Capacity)..];
            var to = target.Slice(row * Capacity, offsets.Length);
            for (var lane = 0; lane < offsets.Length; lane++)
                to[lane] = from[offsets[lane]];
        }
    }

    /// <summary>
    /// Overwrites the particles that a step found impossible with a copy of a possible one, so that the model never
    /// sees an impossible state. They keep their weight of zero until the next resampling removes them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OverwriteDead(int block, ReadOnlySpan<double> logWeights)
    {
        // The weights are searched as integers, because .NET vectorises that search and not the one for doubles.
        var bits = MemoryMarshal.Cast<double, long>(logWeights);
        var living = bits.IndexOfAnyExcept(DeadBits);
        if (living < 0)
            return;

        var target = Block(block);
        for (var dead = NextDead(bits, 0); dead >= 0; dead = NextDead(bits, dead + 1))
        {
            for (var row = 0; row < rows; row++)
                target[row * Capacity + dead] = target[row * Capacity + living];
        }
    }

    /// <summary>The first dead lane at or after a start, or -1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextDead(ReadOnlySpan<long> bits, int start)
    {
        var ahead = bits[start..].IndexOf(DeadBits);
        return ahead < 0 ? -1 : start + ahead;
    }

    /// <summary>Where a particle's value in the first row is stored.</summary>
    private int Offset(int particle)
    {
        var block = particle / Capacity;
        var lane = particle % Capacity;
        return block * rows * Capacity + lane;
    }
}
