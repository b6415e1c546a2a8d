using System.ComponentModel;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Stages.Taxa;

/// <summary>How to integrate over each stock's q: cell by cell, or by the paper's equation 3-4.</summary>
internal enum Integration
{
    Exact,
    Beta,
}

/// <summary>The settings of <c>depensation.taxa</c>.</summary>
internal sealed record TaxaSettings
{
    [Description("Whether each profile is integrated numerically, or through its fitted beta, as in the paper.")]
    public Integration Method { get; init; } = Integration.Exact;

    [Description(
        "What is uniform beside the mean: (alpha + beta)^(-1/2) as in the paper, 1 / (alpha + beta), "
            + "ln(alpha + beta) to about 1,100, or alpha + beta to 100."
    )]
    public Hyperprior Hyperprior { get; init; } = Hyperprior.Sd;

    /// <summary>Fits one taxon with these settings.</summary>
    /// <param name="likelihoods">Its stocks' profiles, by stock and cell.</param>
    public TaxonPosterior Fit(Cells cells, double[][] likelihoods, Workers workers)
    {
        IStockMarginals stocks =
            Method == Integration.Beta
                ? new BetaMarginals(cells, likelihoods)
                : new ProfileMarginals(cells, likelihoods);
        return new TaxonPosterior(cells, stocks, Hyperprior, workers);
    }
}
