namespace Pipeline.Plugins.Depensation.Model;

/// <summary>One stock's profile likelihood (equation 9), at some values of q.</summary>
/// <param name="Likelihood">At each q, scaled to a maximum of 1.</param>
/// <param name="Shapes">The best shape at each q.</param>
/// <param name="BestLogLikelihood">The log of the maximum, before scaling.</param>
internal sealed record Profile(Stock Stock, double[] Likelihood, Shape[] Shapes, double BestLogLikelihood);
