using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>A taxon's stocks as equation 16 sees them, under one way of integrating over each stock's q.</summary>
internal interface IStockMarginals
{
    /// <summary>p(x_i | q), by stock and cell.</summary>
    double[][] Likelihoods { get; }

    /// <summary>The log of each stock's integral, under one distribution of q.</summary>
    /// <param name="chances">That distribution's chance of each cell.</param>
    double[] LogMarginals(ScaledBeta distribution, double[] chances);
}

/// <summary>Computes <see cref="Hierarchy.LogMarginal"/> with the same bits, on vectors of stocks.</summary>
internal sealed class ProfileMarginals(Cells cells, double[][] likelihoods) : IStockMarginals
{
    private readonly double[][] byCellAndStock =
    [
        .. Enumerable.Range(0, cells.Count).Select(cell => Array.ConvertAll(likelihoods, stock => stock[cell])),
    ];

    public double[][] Likelihoods { get; } = likelihoods;

    public double[] LogMarginals(ScaledBeta distribution, double[] chances)
    {
        var marginals = new double[Likelihoods.Length];
        Array.Fill(marginals, Hierarchy.LeastChance);
        Vectors.AddWeighted(marginals, byCellAndStock, chances);
        Portable.LogInPlace(marginals);
        return marginals;
    }
}

/// <summary>
/// The paper's way: fits a beta to each profile, and calls <see cref="Hierarchy.LogMarginalOfBeta"/>.
/// </summary>
internal sealed class BetaMarginals : IStockMarginals
{
    private readonly ProfileBeta[] betas;

    public BetaMarginals(Cells cells, double[][] profiles)
    {
        betas = Array.ConvertAll(profiles, profile => ProfileBetaFitter.Fit(cells, profile).Beta);
        var betaCells = new BetaCells(cells.Count);
        Likelihoods = Array.ConvertAll(betas, beta => betaCells.Chances(beta.Distribution));
    }

    public double[][] Likelihoods { get; }

    public double[] LogMarginals(ScaledBeta distribution, double[] chances)
    {
        var logMarginals = new double[betas.Length];
        for (var stock = 0; stock < betas.Length; stock++)
            logMarginals[stock] = Hierarchy.LogMarginalOfBeta(betas[stock], distribution);
        return logMarginals;
    }
}
