using Pipeline.Numerics.Functions;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>Two terms whose normal scores are bivariate normal, at a given correlation.</summary>
/// <param name="Term">The index of the term that names the other.</param>
/// <param name="Partner">The index of the term that it names.</param>
internal readonly record struct CorrelatedPair(int Term, int Partner, double Correlation)
{
    private readonly double unexplainedVariance = 1 - Correlation * Correlation;
    private readonly double logUnexplainedSd = 0.5 * Portable.Log(1 - Correlation * Correlation);

    /// <summary>The log of the scores' joint density over the product of their own densities.</summary>
    public double LogDependence(double score, double partnerScore)
    {
        if (unexplainedVariance <= 0)
            return double.NegativeInfinity;

        var residual = score - Correlation * partnerScore;
        return 0.5 * (score * score - residual * residual / unexplainedVariance) - logUnexplainedSd;
    }

    /// <summary>The term's score, from its partner's and a standard normal that is independent of that.</summary>
    public double Score(double partnerScore, double noise) =>
        Correlation * partnerScore + Math.Sqrt(unexplainedVariance) * noise;
}
