using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Coho.Model;

/// <summary>How the survivors lie along the line in the week before fishing starts.</summary>
internal interface IInitialDistribution
{
    /// <summary>Writes each area's share of the survivors.</summary>
    void FillShares(CohortParameters parameters, Span<double> shares);
}

/// <summary>
/// Position is beta(theta_i1, theta_i2), scaled to the line (Newman 2000, section 3.1). The paper gives no direction.
/// Here 0 is the southern end and 1 the northern.
/// </summary>
internal sealed class BetaStart(Coast coast) : IInitialDistribution
{
    public void FillShares(CohortParameters parameters, Span<double> shares)
    {
        var southOfArea = 0.0;
        for (var area = 0; area < coast.AreaCount; area++)
        {
            var northernEdge = (coast.Areas[area].North - coast.South) / coast.Length;
            var cumulative = Beta.Cdf(northernEdge, parameters.InitialAlpha, parameters.InitialBeta);

            // Rounding must not make a share negative.
            var southOfEdge = Math.Max(southOfArea, cumulative);
            shares[area] = southOfEdge - southOfArea;
            southOfArea = southOfEdge;
        }
    }
}

/// <summary>The survivors are spread evenly along the line. This is not in the paper.</summary>
internal sealed class UniformStart(Coast coast) : IInitialDistribution
{
    public void FillShares(CohortParameters parameters, Span<double> shares)
    {
        for (var area = 0; area < coast.AreaCount; area++)
            shares[area] = coast.Areas[area].Length / coast.Length;
    }
}
