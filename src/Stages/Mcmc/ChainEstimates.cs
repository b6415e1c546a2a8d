using Pipeline.Numerics.Diagnostics;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Mcmc;

/// <summary>Makes a row of <c>estimates</c> from a quantity's Markov chains, whichever sampler drew them.</summary>
internal static class ChainEstimates
{
    /// <param name="drawCount">The number of draws in all the chains together.</param>
    public static Estimate Of(Quantity quantity, Mixing mixing, int drawCount)
    {
        // A fixed value, or an event that no draw shows, has no autocorrelation to measure.
        var posterior = mixing.Posterior;
        if (posterior.Sd == 0)
            posterior = posterior with { Mcse = 0, Ess = drawCount };

        return Estimate.Of(quantity, posterior) with
        {
            Ess = double.IsNaN(mixing.EssBulk) ? null : mixing.EssBulk,
            Rhat = Finite.OrNull(mixing.Rhat),
        };
    }
}
