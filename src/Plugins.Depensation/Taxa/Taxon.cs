using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Profiles;

namespace Pipeline.Plugins.Depensation.Taxa;

/// <summary>One group's posterior, and what follows from it.</summary>
internal sealed class Taxon
{
    private readonly Cells cells;
    private readonly double[][] chances;
    private readonly double[] logWeights;
    private readonly double[][] likelihoods;

    public Taxon(string name, StockProfile[] stocks, Cells cells, TaxaSettings settings, Workers workers)
    {
        (Name, Stocks, this.cells) = (name, stocks, cells);
        var betas =
            settings.Method == Integration.Beta
                ? Array.ConvertAll(stocks, stock => BetaFit.Of(cells, stock.Likelihood))
                : null;
        likelihoods = betas?.Select(beta => new BetaCells(cells.Count).Chances(beta.U, beta.V)).ToArray()
            ?? Array.ConvertAll(stocks, stock => stock.Likelihood);
        Grid = new HyperGrid(cells, stocks, betas, workers);
        chances = Array.ConvertAll(Grid.Points, point => point.Chances);
        logWeights = LogWeights(settings.Hyperprior);
        Posterior = Weights.Normalise(logWeights);
        Predictive = Mix(Posterior);
    }

    public string Name { get; }

    public StockProfile[] Stocks { get; }

    public HyperGrid Grid { get; }

    /// <summary>The weight of each of the grid's points.</summary>
    public double[] Posterior { get; }

    /// <summary>Equation 17, over the posterior of alpha and beta.</summary>
    public double[] Predictive { get; }

    /// <summary>Equation 18.</summary>
    public static double[] Update(double[] prior, double[] likelihood) =>
        Cells.Normalised([.. prior.Zip(likelihood, (a, b) => (a + 1e-300) * b)]);

    /// <summary>The predictive distribution from the other stocks alone. It is also this stock's prior, so it gives its shrunken estimate.</summary>
    public double[] Without(int stock)
    {
        var others = new double[logWeights.Length];
        for (var i = 0; i < others.Length; i++)
            others[i] = logWeights[i] - Grid.Points[i].LogMarginals[stock];
        return Mix(Weights.Normalise(others));
    }

    public double[] Shrunken(int stock, double[] without) => Update(without, likelihoods[stock]);

    public double[] Under(Hyperprior hyperprior) => Mix(Weights.Normalise(LogWeights(hyperprior)));

    /// <summary>Each hyperprior as a density of the spread, averaged over a grid step where it has an edge.</summary>
    private double[] LogWeights(Hyperprior hyperprior) => Array.ConvertAll(Grid.Points, point =>
        {
            var (low, high) = (point.Spread - Grid.SpreadStep / 2, point.Spread + Grid.SpreadStep / 2);
            var mass = hyperprior switch
            {
                Hyperprior.Sd => 1,
                Hyperprior.Variance => point.Spread,
                Hyperprior.LogSize => Portable.Log(Math.Max(high, 0.03) / Math.Max(low, 0.03)),
                _ => 1 / Math.Max(low * low, 0.01) - 1 / Math.Max(high * high, 0.01),
            };
            return point.LogLikelihood + Portable.Log(Math.Max(mass, 1e-300));
        });

    private double[] Mix(double[] weights)
    {
        var mixed = new double[cells.Count];
        Vectors.AddWeighted(mixed, chances, weights, negligible: 1e-12);
        return Cells.Normalised(mixed);
    }
}
