using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Mle;

/// <summary>
/// One parameter's estimates over the bootstrap's replicates. A percentile that lies on a bound is NaN, because the
/// bound set it and the data did not.
/// </summary>
internal sealed record BootstrapSummary(Interval Interval, double Median, double Sd, double ShareOnBound);

/// <summary>Refits a least-squares group to its fitted values plus residuals drawn with replacement.</summary>
internal static class ResidualBootstrap
{
    /// <summary>Each block has its own random stream, so results depend on this size and not on the threads.</summary>
    private const int BlockSize = 250;

    /// <summary>Looser than the main fit's, because only percentiles are taken from the refits.</summary>
    private const double RefitTolerance = 1e-7;

    /// <param name="optimum">The best fit, in search coordinates.</param>
    /// <returns>A summary for each parameter.</returns>
    public static BootstrapSummary[] Run(
        ILeastSquaresGroup group,
        double[] optimum,
        int replicates,
        Seed seed,
        Workers workers
    )
    {
        var blockCount = (replicates + BlockSize - 1) / BlockSize;
        var points = workers.Map(blockCount, RefitBlock).SelectMany(block => block).ToArray();

        var coordinates = new Coordinates(group.Parameters);
        return [.. optimum.Select((_, parameter) => Summarise(points, parameter, coordinates))];

        double[][] RefitBlock(int block)
        {
            var count = Math.Min(BlockSize, replicates - block * BlockSize);
            return Refit(group, optimum, count, seed.For(block).Open());
        }
    }

    /// <summary>The best fit to each of so many resampled data sets.</summary>
    private static double[][] Refit(ILeastSquaresGroup group, double[] optimum, int count, RandomStream random)
    {
        var surface = new SquaresSurface(group);
        var solver = surface.Solver(surface.Coordinates.Box);
        var residuals = new double[surface.Responses.Length];
        surface.WriteResiduals(optimum, residuals);
        var fitted = surface.Responses.Zip(residuals, (response, residual) => response - residual).ToArray();

        var points = new double[count][];
        for (var replicate = 0; replicate < count; replicate++)
        {
            for (var i = 0; i < fitted.Length; i++)
                surface.Responses[i] = fitted[i] + residuals[random.NextIndex(residuals.Length)];
            points[replicate] = solver.Minimise(optimum, RefitTolerance).Point;
        }

        return points;
    }

    private static BootstrapSummary Summarise(double[][] points, int parameter, Coordinates coordinates)
    {
        var draws = Array.ConvertAll(points, point => point[parameter]);
        var values = Array.ConvertAll(draws, draw => coordinates.ToValue(parameter, draw));
        var band = Band.Of(draws);
        var onBound = draws.Count(draw => coordinates.IsOnBound(parameter, draw));
        return new BootstrapSummary(
            Interval: new Interval(ValueOffBound(band.Lower), ValueOffBound(band.Upper)),
            Median: ValueOffBound(band.Median),
            Sd: Sample.Sd(values),
            ShareOnBound: (double)onBound / draws.Length
        );

        double ValueOffBound(double coordinate) =>
            coordinates.IsOnBound(parameter, coordinate) ? double.NaN : coordinates.ToValue(parameter, coordinate);
    }
}
