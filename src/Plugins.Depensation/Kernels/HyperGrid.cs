using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>
/// <see cref="Hierarchy.LogLikelihood"/> at the midpoints of a grid over the mean and the spread. Coarse grids first
/// close in on the region that matters, so that the posterior is resolved equally well for any number of stocks.
/// </summary>
internal sealed class HyperGrid
{
    private const int CoarseSteps = 20;
    private const int FineSteps = 48;

    /// <summary>A fall in log likelihood that no other hyperprior, and no one stock, makes up for.</summary>
    public const double NegligibleFall = 25;

    /// <summary>
    /// Another coarse grid is tried only if the last one cut the region's area by more than this factor.
    /// </summary>
    private const double WorthwhileShrinking = 4;

    /// <summary>A region this small is shrunk no further.</summary>
    private const double LeastArea = 1e-8;

    private readonly int cellCount;
    private readonly IStockMarginals stocks;
    private readonly Workers workers;

    public HyperGrid(Cells cells, IStockMarginals stocks, Workers workers)
    {
        cellCount = cells.Count;
        this.stocks = stocks;
        this.workers = workers;

        var region = FindRegion();
        var evaluated = Evaluate(region, FineSteps);
        var points = Array.ConvertAll(evaluated, each => each.Point);
        Betas = new BetaGrid(points, region.Means.Width / FineSteps, region.Spreads.Width / FineSteps);
        LogMarginals = Array.ConvertAll(evaluated, each => each.LogMarginals);
    }

    public BetaGrid Betas { get; }

    /// <summary>The log of each stock's integral in equation 16, by point and stock.</summary>
    public double[][] LogMarginals { get; }

    private Region FindRegion()
    {
        var region = new Region(Means: new Interval(0, 1), Spreads: new Interval(0, 1));
        var previousArea = double.PositiveInfinity;
        while (region.Area < previousArea / WorthwhileShrinking && region.Area > LeastArea)
        {
            previousArea = region.Area;
            region = Shrink(region);
        }

        return region;
    }

    /// <summary>The part of a region that holds every point that matters on a coarse grid.</summary>
    private Region Shrink(Region region)
    {
        var points = Array.ConvertAll(Evaluate(region, CoarseSteps), each => each.Point);
        var threshold = points.Max(point => point.LogLikelihood) - NegligibleFall;
        var kept = Array.FindAll(points, point => point.LogLikelihood > threshold);
        return new Region(
            Around(region.Means, Array.ConvertAll(kept, point => point.Hyperparameters.Mean)),
            Around(region.Spreads, Array.ConvertAll(kept, point => point.Hyperparameters.Spread))
        );
    }

    private Evaluated[] Evaluate(Region region, int steps)
    {
        var rows = workers.Map(steps, row => EvaluateRow(region.Means, region.Spreads.Midpoint(row, steps), steps));
        return [.. rows.SelectMany(row => row)];
    }

    private Evaluated[] EvaluateRow(Interval means, double spread, int steps)
    {
        var betaCells = new BetaCells(cellCount);
        var points = new Evaluated[steps];
        for (var step = 0; step < steps; step++)
        {
            var hyperparameters = new TaxonBeta(means.Midpoint(step, steps), spread);
            var distribution = hyperparameters.Distribution;
            var chances = betaCells.Chances(distribution);
            var logMarginals = stocks.LogMarginals(distribution, chances);
            var point = new HyperPoint(hyperparameters, chances, Hierarchy.LogLikelihood(logMarginals));
            points[step] = new Evaluated(point, logMarginals);
        }

        return points;
    }

    /// <summary>The part of a range that holds some values, with a coarse step to spare on each side.</summary>
    private static Interval Around(Interval range, double[] values)
    {
        var spare = range.Width / CoarseSteps;
        return range.Between(values.Min() - spare, values.Max() + spare);
    }

    /// <summary>A point, with the log of each stock's integral in equation 16.</summary>
    private sealed record Evaluated(HyperPoint Point, double[] LogMarginals);

    /// <summary>A rectangle of the two hyperparameters.</summary>
    private sealed record Region(Interval Means, Interval Spreads)
    {
        public double Area => Means.Width * Spreads.Width;
    }
}
