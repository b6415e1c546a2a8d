using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Pipeline.Numerics.Particles;

/// <summary>The parameters and states of all particles, block after block.</summary>
internal sealed class Population(int particles, int rows)
{
    private const int Capacity = ParticleBlock.Capacity;

    private readonly AlignedBuffer values = new(checked(ParticleBlock.BlocksFor(particles) * Capacity * rows));

    public Span<double> Block(int block) => values.Span.Slice(block * rows * Capacity, rows * Capacity);

    public double Value(int particle, int row) => values.Span[Offset(particle) + row * Capacity];

    /// <summary>Fills a block with copies of the given particles of another population.</summary>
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
    /// Overwrites the lanes that a step found impossible with a possible one. They keep their zero weight until
    /// the next resampling, and meanwhile the model never sees an impossible state.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CoverDead(int block, ReadOnlySpan<double> logWeights)
    {
        // Searches are vectorised for integers, and not for doubles.
        var bits = MemoryMarshal.Cast<double, long>(logWeights);
        var dead = BitConverter.DoubleToInt64Bits(double.NegativeInfinity);
        var living = bits.IndexOfAnyExcept(dead);
        var target = Block(block);
        for (var lane = 0; living >= 0 && bits[lane..].IndexOf(dead) is >= 0 and var ahead; lane++)
        {
            lane += ahead;
            for (var row = 0; row < rows; row++)
                target[row * Capacity + lane] = target[row * Capacity + living];
        }
    }

    private int Offset(int particle) => particle / Capacity * rows * Capacity + particle % Capacity;
}
