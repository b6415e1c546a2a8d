using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>One value of the hyperparameters, and each stock's likelihood under it.</summary>
/// <param name="Chances">Equation 12, by cell.</param>
/// <param name="LogMarginals">The log of each stock's integral in equation 16.</param>
internal sealed record HyperPoint(TaxonBeta Hyperparameters, double[] Chances, double[] LogMarginals)
{
    public double LogLikelihood { get; } = Hierarchy.LogLikelihood(LogMarginals);
}

/// <summary>
/// <see cref="Hierarchy.LogLikelihood"/> at the midpoints of a grid over the mean and the spread. Coarse grids first
/// close in on the region that matters, so that the posterior is resolved equally well for any number of stocks.
/// </summary>
internal sealed class HyperGrid
{
    private const int CoarseSteps = 20;
    private const int FineSteps = 48;

    /// <summary>A fall in log likelihood that no other hyperprior, and no one stock, makes up for.</summary>
    private const double NegligibleFall = 25;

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
        Points = Evaluate(region, FineSteps);
        MeanStep = region.Means.Width / FineSteps;
        SpreadStep = region.Spreads.Width / FineSteps;
    }

    public HyperPoint[] Points { get; }

    public double MeanStep { get; }

    public double SpreadStep { get; }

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
        var points = Evaluate(region, CoarseSteps);
        var threshold = points.Max(point => point.LogLikelihood) - NegligibleFall;
        var kept = Array.FindAll(points, point => point.LogLikelihood > threshold);
        return new Region(
            region.Means.Around(Array.ConvertAll(kept, point => point.Hyperparameters.Mean)),
            region.Spreads.Around(Array.ConvertAll(kept, point => point.Hyperparameters.Spread))
        );
    }

    private HyperPoint[] Evaluate(Region region, int steps)
    {
        var rows = workers.Map(steps, row => EvaluateRow(region.Means, region.Spreads.Midpoint(row, steps), steps));
        return [.. rows.SelectMany(row => row)];
    }

    private HyperPoint[] EvaluateRow(Interval means, double spread, int steps)
    {
        var betaCells = new BetaCells(cellCount);
        var points = new HyperPoint[steps];
        for (var step = 0; step < steps; step++)
        {
            var hyperparameters = new TaxonBeta(means.Midpoint(step, steps), spread);
            var distribution = hyperparameters.Distribution;
            var chances = betaCells.Chances(distribution);
            points[step] = new HyperPoint(hyperparameters, chances, stocks.LogMarginals(distribution, chances));
        }

        return points;
    }

    /// <summary>A range of one hyperparameter.</summary>
    private readonly record struct Interval(double Low, double High)
    {
        public double Width => High - Low;

        public double Midpoint(int step, int steps) => Low + (step + 0.5) / steps * Width;

        /// <summary>The part that holds some values, with a coarse step to spare on each side.</summary>
        public Interval Around(double[] values)
        {
            var spare = Width / CoarseSteps;
            return new Interval(Math.Max(Low, values.Min() - spare), Math.Min(High, values.Max() + spare));
        }
    }

    /// <summary>A rectangle of the two hyperparameters.</summary>
    private sealed record Region(Interval Means, Interval Spreads)
    {
        public double Area => Means.Width * Spreads.Width;
    }
}
