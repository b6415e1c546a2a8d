using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Mle;

/// <summary>One parameter's bootstrap percentiles. One that lies on a bound is NaN, because the bound made it.</summary>
/// <param name="OnBound">The share of replicates on a bound.</param>
internal sealed record BootstrapSummary(double Lower, double Median, double Upper, double Sd, double OnBound);

/// <summary>Refits to the fitted values plus residuals drawn with replacement.</summary>
internal static class ResidualBootstrap
{
    private const int Block = 250;

    public static BootstrapSummary[] Run(
        ILeastSquaresGroup group,
        double[] optimum,
        int replicates,
        Seed seed,
        Workers workers
    )
    {
        var blocks = workers.Map((replicates + Block - 1) / Block, block =>
            Refit(group, optimum, Math.Min(Block, replicates - block * Block), seed.For(block).Open())
        );
        var coordinates = new Coordinates(group.Parameters);
        return
        [
            .. optimum.Select(
                (_, i) => Summarise([.. blocks.SelectMany(points => points.Select(point => point[i]))], i, coordinates)
            ),
        ];
    }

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
            points[replicate] = solver.Minimise(optimum, tolerance: 1e-7).Point;
        }

        return points;
    }

    private static BootstrapSummary Summarise(double[] draws, int index, Coordinates coordinates)
    {
        var sorted = Sample.Sorted(draws);
        return new BootstrapSummary(
            Percentile(0.025),
            Percentile(0.5),
            Percentile(0.975),
            Sample.Sd([.. draws.Select(draw => coordinates.Value(index, draw))]),
            draws.Average(draw => coordinates.IsOnBound(index, draw) ? 1.0 : 0)
        );

        double Percentile(double p) =>
            Sample.Quantile(sorted, p) is var at && !coordinates.IsOnBound(index, at)
                ? coordinates.Value(index, at)
                : double.NaN;
    }
}
