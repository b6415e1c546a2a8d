using Pipeline.Numerics.Threading;

namespace Pipeline.Numerics.Particles;

/// <summary>What one path did when it was stepped through its model.</summary>
/// <param name="History">The values by series and step. An entry that the model did not record is NaN.</param>
/// <param name="State">The state after the last step.</param>
internal sealed record Replay(double[,] History, double[] State);

/// <summary>Rebuilds the histories of paths, by stepping them through their model again while it records.</summary>
internal static class PathReplay
{
    private const int Capacity = ParticleBlock.Capacity;

    public static Replay[] Record(IParticleSystem system, IReadOnlyList<ParticlePath> paths, Workers workers)
    {
        var blocks = paths.Chunk(Capacity).ToArray();
        var replays = workers.Map(blocks.Length, block => RecordBlock(system, blocks[block]));
        return [.. replays.SelectMany(block => block)];
    }

    private static Replay[] RecordBlock(IParticleSystem system, ParticlePath[] paths)
    {
        var mostNoise = Enumerable.Range(0, system.StepCount).Max(system.NoiseSize);
        var rows = new double[(system.ParameterCount + system.StateSize) * Capacity];
        var noise = new double[mostNoise * Capacity];
        var logWeights = new double[Capacity];
        var series = new double[system.SeriesCount * Capacity];
        var block = new ParticleBlock(paths.Length, system.ParameterCount, rows, noise, logWeights, series);

        FillRows(rows, system.ParameterCount, paths, (path, row) => path.Parameters[row]);
        system.Start(block);

        var histories = Array.ConvertAll(paths, _ => new double[system.SeriesCount, system.StepCount]);
        var noiseUsed = 0;
        for (var step = 0; step < system.StepCount; step++)
        {
            FillRows(noise, system.NoiseSize(step), paths, (path, row) => path.Noise[noiseUsed + row]);
            noiseUsed += system.NoiseSize(step);
            Array.Fill(series, double.NaN);
            system.Advance(step, block);
            CopyToHistories(series, step, histories);
        }

        return [.. histories.Select((history, lane) => new Replay(history, StateOf(lane, system, rows)))];
    }

    /// <summary>Gives each path a lane of some rows. The spare lanes repeat the last path.</summary>
    private static void FillRows(
        double[] target,
        int rowCount,
        ParticlePath[] paths,
        Func<ParticlePath, int, double> valueInRow
    )
    {
        for (var row = 0; row < rowCount; row++)
        {
            for (var lane = 0; lane < Capacity; lane++)
                target[row * Capacity + lane] = valueInRow(paths[Math.Min(lane, paths.Length - 1)], row);
        }
    }

    private static void CopyToHistories(double[] series, int step, double[][,] histories)
    {
        var seriesCount = series.Length / Capacity;
        for (var lane = 0; lane < histories.Length; lane++)
        {
            for (var row = 0; row < seriesCount; row++)
                histories[lane][row, step] = series[row * Capacity + lane];
        }
    }

    private static double[] StateOf(int lane, IParticleSystem system, double[] rows)
    {
        var state = new double[system.StateSize];
        for (var i = 0; i < state.Length; i++)
            state[i] = rows[(system.ParameterCount + i) * Capacity + lane];
        return state;
    }
}
