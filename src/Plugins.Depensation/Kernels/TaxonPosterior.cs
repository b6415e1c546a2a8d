using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>What a taxon's posterior says of one of its own stocks, as chances of the cells.</summary>
/// <param name="Own">The stock's q: equation 18, with the other stocks as its prior.</param>
/// <param name="PredictiveWithout">Equation 17 from all the other stocks.</param>
internal sealed record MemberPosterior(double[] Own, double[] PredictiveWithout);

/// <summary>Computes equations 16 to 18 of <see cref="Hierarchy"/> for one taxon, on a grid of betas.</summary>
internal abstract class TaxonPosterior
{
    /// <summary>Points of the grid with no more weight than this are left out of equation 17.</summary>
    private const double NegligibleWeight = 1e-12;

    private readonly Cells cells;
    private readonly double[][] chancesByPoint;

    protected TaxonPosterior(Cells cells, BetaGrid grid, Hyperprior hyperprior)
    {
        this.cells = cells;
        Grid = grid;
        chancesByPoint = Array.ConvertAll(Grid.Points, point => point.Chances);
        LogPosterior = LogPosteriorUnder(hyperprior);
        PointWeights = Weights.Normalise(LogPosterior);
        Predictive = Mix(PointWeights);
    }

    public BetaGrid Grid { get; }

    /// <summary>Equation 16: the posterior weight of each of the grid's points.</summary>
    public double[] PointWeights { get; }

    /// <summary>Equation 17: the chance of each cell of q, for another stock.</summary>
    public double[] Predictive { get; }

    /// <summary>The log of equation 16 at each point, up to a constant.</summary>
    protected double[] LogPosterior { get; }

    /// <summary>Equation 17 under another hyperprior.</summary>
    public double[] PredictiveUnder(Hyperprior hyperprior) => Mix(Weights.Normalise(LogPosteriorUnder(hyperprior)));

    public abstract MemberPosterior OfMember(int stock);

    /// <summary><see cref="Hierarchy.Predictive"/>, on vectors of cells.</summary>
    protected double[] Mix(double[] weights)
    {
        var mixed = new double[cells.Count];
        Vectors.AddWeighted(mixed, chancesByPoint, weights, NegligibleWeight);
        return Cells.Normalised(mixed);
    }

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
}
