using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Pipeline.Numerics.Particles;

/// <summary>The parameters and states of all particles, block after block, aligned to cache lines.</summary>
internal sealed class Population
{
    private const int Capacity = ParticleBlock.Capacity;
    private const int CacheLine = 64;

    private readonly double[] values;
    private readonly int start;
    private readonly int rows;

    public Population(int particles, int rows)
    {
        this.rows = rows;
        values = GC.AllocateUninitializedArray<double>(checked((int)Length(particles, rows)), pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(values, 0) & (CacheLine - 1)) / sizeof(double);
    }

    public static long Length(int particles, int rows) =>
        (long)ParticleBlock.BlocksFor(particles) * Capacity * rows + CacheLine / sizeof(double);

    public Span<double> Block(int block) => values.AsSpan(start + block * rows * Capacity, rows * Capacity);

    public double Value(int particle, int row) => values[Offset(particle) + row * Capacity];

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
            var from = source.values.AsSpan(row * Capacity);
            var to = target.Slice(row * Capacity, offsets.Length);
            for (var lane = 0; lane < offsets.Length; lane++)
                to[lane] = from[offsets[lane]];
        }
    }

    private int Offset(int particle) => start + particle / Capacity * rows * Capacity + particle % Capacity;
}
