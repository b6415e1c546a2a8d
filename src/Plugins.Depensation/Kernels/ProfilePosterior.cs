using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>A taxon's posterior from its stocks' profiles, as in the paper.</summary>
internal sealed class ProfilePosterior(Cells cells, IStockMarginals stocks, HyperGrid grid, Hyperprior hyperprior)
    : TaxonPosterior(cells, grid.Betas, hyperprior)
{
    public override MemberPosterior OfMember(int stock)
    {
        var logWeights = new double[LogPosterior.Length];
        for (var point = 0; point < logWeights.Length; point++)
            logWeights[point] = LogPosterior[point] - grid.LogMarginals[point][stock];

        var predictiveWithout = Mix(Weights.Normalise(logWeights));
        var own = Hierarchy.StockPosterior(predictiveWithout, stocks.Likelihoods[stock]);
        return new MemberPosterior(own, predictiveWithout);
    }
}
