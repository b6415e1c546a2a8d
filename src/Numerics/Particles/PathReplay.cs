using Pipeline.Numerics.Threading;

namespace Pipeline.Numerics.Particles;

/// <param name="History">By series and step. An entry that the model did not record is NaN.</param>
/// <param name="State">After the last step.</param>
internal sealed record Replay(double[,] History, double[] State);

/// <summary>Steps paths through their model again, this time recording.</summary>
internal static class PathReplay
{
    private const int Capacity = ParticleBlock.Capacity;

    public static Replay[] Record(IParticleSystem system, IReadOnlyList<ParticlePath> paths, Workers workers) =>
        [
            .. workers
                .Map(ParticleBlock.BlocksFor(paths.Count), block =>
                    RecordBlock(system, [.. paths.Skip(block * Capacity).Take(Capacity)])
                )
                .SelectMany(histories => histories),
        ];

    private static Replay[] RecordBlock(IParticleSystem system, ParticlePath[] paths)
    {
        var histories = Array.ConvertAll(paths, _ => new double[system.SeriesCount, system.StepCount]);
        var rows = new double[(system.ParameterCount + system.StateSize) * Capacity];
        var noise = new double[Enumerable.Range(0, system.StepCount).Max(system.NoiseSize) * Capacity];
        var series = new double[system.SeriesCount * Capacity];
        var block = new ParticleBlock(paths.Length, system.ParameterCount, rows, noise, new double[Capacity], series);

        Spread(paths, rows, system.ParameterCount, (path, row) => path.Parameters[row]);
        system.Start(block);
        var used = 0;
        for (var step = 0; step < system.StepCount; step++)
        {
            Spread(paths, noise, system.NoiseSize(step), (path, row) => path.Noise[used + row]);
            used += system.NoiseSize(step);
            Array.Fill(series, double.NaN);
            system.Advance(step, block);
            for (var lane = 0; lane < paths.Length; lane++)
            {
                for (var row = 0; row < system.SeriesCount; row++)
                    histories[lane][row, step] = series[row * Capacity + lane];
            }
        }

        return
        [
            .. histories.Select(
                (history, lane) =>
                    new Replay(
                        history,
                        [
                            .. Enumerable
                                .Range(system.ParameterCount, system.StateSize)
                                .Select(row => rows[row * Capacity + lane]),
                        ]
                    )
            ),
        ];
    }

    private static void Spread(ParticlePath[] paths, double[] target, int rows, Func<ParticlePath, int, double> value)
    {
        for (var row = 0; row < rows; row++)
        {
            for (var lane = 0; lane < Capacity; lane++)
                target[row * Capacity + lane] = value(paths[Math.Min(lane, paths.Length - 1)], row);
        }
    }
}
