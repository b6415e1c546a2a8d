namespace Pipeline.Plugins.Ssra.Model;

/// <summary>A particle's weight in one year, w_p (Conn 2008, section 2.2, step 4).</summary>
internal static class ParticleWeight
{
    /// <summary>
    /// Whether the weight is above 0. The stock must have borne its landings (step 4), with an F_t inside that year's
    /// uniform prior (section 4). The prior's density is the same for every particle inside it, and is left out.
    /// </summary>
    /// <remarks>
    /// Departure: the paper rules a particle out when its landings exceed its abundance. Here F has an upper limit in
    /// every year, and a particle is ruled out when it would need more. Misprint: the periods of the paper's priors
    /// skip 1981. Our example gives that year the bounds of the years before.
    /// </remarks>
    /// <param name="f">From <see cref="CatchEquation.SolveForF"/>: null if the landings cannot be taken.</param>
    /// <param name="vulnerableBiomass">At mid-year. It is 0 once the stock is extinct.</param>
    public static bool IsPossible(double? f, double priorLowestF, double priorHighestF, double vulnerableBiomass) =>
        f is not null && f >= priorLowestF && f <= priorHighestF && vulnerableBiomass > 0;

    /// <summary>ln w_p, where w_p is 0 or the product of the likelihoods of lambda_t and Z_t (section 2.3).</summary>
    /// <remarks>Extension: there may be several indices, and their log likelihoods add.</remarks>
    /// <param name="indexLogLikelihood">0 in a year with no index.</param>
    /// <param name="mortalityLogLikelihood">0 in a year with no estimate of Z.</param>
    public static double Log(bool isPossible, double indexLogLikelihood, double mortalityLogLikelihood) =>
        isPossible ? indexLogLikelihood + mortalityLogLikelihood : double.NegativeInfinity;
}
