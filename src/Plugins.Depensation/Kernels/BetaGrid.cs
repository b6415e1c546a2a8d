using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>One value of alpha and beta, and the likelihood of all a taxon's stocks under it.</summary>
/// <param name="Chances">Equation 12, by cell.</param>
internal sealed record HyperPoint(TaxonBeta Hyperparameters, double[] Chances, double LogLikelihood);

/// <summary>The midpoints of a grid over the mean and the spread, with the size of its steps.</summary>
internal sealed record BetaGrid(HyperPoint[] Points, double MeanStep, double SpreadStep);
