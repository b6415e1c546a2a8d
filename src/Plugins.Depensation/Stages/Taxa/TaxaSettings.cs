using System.ComponentModel;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Stages.Taxa;

/// <summary>How each stock's likelihood of q is found, and integrated over q.</summary>
internal enum Integration
{
    /// <summary>Its profile, cell by cell.</summary>
    Exact,

    /// <summary>Its profile, by the paper's equation 3-4.</summary>
    Beta,

    /// <summary>Its <see cref="MarginalLikelihood"/>, cell by cell.</summary>
    Marginal,
}

/// <summary>The settings of <c>depensation.taxa</c>.</summary>
internal sealed record TaxaSettings
{
    [Description(
        "'marginal' integrates over each stock's z under a distribution learnt within its taxon. "
            + "It is the one to use. "
            + "The other two take each stock's profile, which puts q too low: 'exact' integrates it numerically, "
            + "and 'beta' through its fitted beta, as in the paper."
    )]
    public Integration Method { get; init; } = Integration.Exact;

    [Description(
        "What is uniform beside the mean: (alpha + beta)^(-1/2) as in the paper, 1 / (alpha + beta), "
            + "ln(alpha + beta) to about 1,100, or alpha + beta to 100."
    )]
    public Hyperprior Hyperprior { get; init; } = Hyperprior.Sd;

    [Description(
        "True for a profile method that is run only to be set beside 'marginal'. "
            + "Its bias is then a note, not a warning."
    )]
    public bool ForComparison { get; init; }

    /// <summary>
    /// Fits one taxon from its profiles, cell by cell unless the method is the paper's beta. The marginal method needs
    /// more than profiles, and is in <see cref="TaxonAnalysis"/>.
    /// </summary>
    /// <param name="likelihoods">Its stocks' profiles, by stock and cell.</param>
    public TaxonPosterior FitProfiles(Cells cells, double[][] likelihoods, Workers workers)
    {
        IStockMarginals stocks =
            Method == Integration.Beta
                ? new BetaMarginals(cells, likelihoods)
                : new ProfileMarginals(cells, likelihoods);
        return new ProfilePosterior(cells, stocks, new HyperGrid(cells, stocks, workers), Hyperprior);
    }
}
