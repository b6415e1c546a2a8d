using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>
/// Computes equations 16 to 18 of <see cref="Hierarchy"/> for one taxon, on a <see cref="HyperGrid"/>.
/// </summary>
internal sealed class TaxonPosterior
{
    /// <summary>Points of the grid with no more weight than this are left out of equation 17.</summary>
    private const double NegligibleWeight = 1e-12;

    private readonly Cells cells;
    private readonly IStockMarginals stocks;
    private readonly double[][] chancesByPoint;
    private readonly double[] logPosterior;

    public TaxonPosterior(Cells cells, IStockMarginals stocks, Hyperprior hyperprior, Workers workers)
    {
        this.cells = cells;
        this.stocks = stocks;
        Grid = new HyperGrid(cells, stocks, workers);
        chancesByPoint = Array.ConvertAll(Grid.Points, point => point.Chances);
        logPosterior = LogPosteriorUnder(hyperprior);
        PointWeights = Weights.Normalise(logPosterior);
        Predictive = Mix(PointWeights);
    }

    public HyperGrid Grid { get; }

    /// <summary>Equation 16: the posterior weight of each of the grid's points.</summary>
    public double[] PointWeights { get; }

    /// <summary>Equation 17: the chance of each cell of q, for another stock.</summary>
    public double[] Predictive { get; }

    /// <summary>Equation 17 under another hyperprior.</summary>
    public double[] PredictiveUnder(Hyperprior hyperprior) => Mix(Weights.Normalise(LogPosteriorUnder(hyperprior)));

    /// <summary>Equation 17 from all the stocks but one.</summary>
    public double[] PredictiveWithout(int stock)
    {
        var logWeights = new double[logPosterior.Length];
        for (var point = 0; point < logWeights.Length; point++)
            logWeights[point] = logPosterior[point] - Grid.Points[point].LogMarginals[stock];
        return Mix(Weights.Normalise(logWeights));
    }

    /// <summary>
    /// The posterior of one of the taxon's own stocks: equation 18, with the other stocks as its prior.
    /// </summary>
    /// <param name="predictiveWithout">From <see cref="PredictiveWithout"/>, for the same stock.</param>
    public double[] Shrunken(int stock, double[] predictiveWithout) =>
        Hierarchy.StockPosterior(predictiveWithout, stocks.Likelihoods[stock]);

    private double[] LogPosteriorUnder(Hyperprior hyperprior)
    {
        var logWeights = new double[Grid.Points.Length];
        for (var i = 0; i < logWeights.Length; i++)
        {
            var point = Grid.Points[i];
            var priorMass = Hyperpriors.Mass(hyperprior, point.Hyperparameters.Spread, Grid.SpreadStep);
            logWeights[i] = Hierarchy.LogPosterior(point.LogLikelihood, priorMass);
        }

        return logWeights;
    }

    /// <summary><see cref="Hierarchy.Predictive"/>, on vectors of cells.</summary>
    private double[] Mix(double[] weights)
    {
        var mixed = new double[cells.Count];
        Vectors.AddWeighted(mixed, chancesByPoint, weights, NegligibleWeight);
        return Cells.Normalised(mixed);
    }
}
