using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Coho.Dynamics;

/// <summary>A beta distribution over the whole line, from south to north (Newman 2000, section 3.1).</summary>
internal sealed class BetaStart(Coast coast) : IInitialDistribution
{
    public IReadOnlyList<CohortParameter> Parameters { get; } =
    [
        CohortParameter.Positive("initial_alpha", 0.05, 200, 2, scale: 0.1),
        CohortParameter.Positive("initial_beta", 0.05, 200, 2).FixedAt(2),
    ];

    public void Fill(ReadOnlySpan<double> values, Span<double> shares)
    {
        var below = 0.0;
        for (var area = 0; area < coast.Size; area++)
        {
            var upTo = Math.Max(
                below,
                Beta.Cdf((coast.Areas[area].North - coast.South) / (coast.North - coast.South), values[0], values[1])
            );
            (shares[area], below) = (upTo - below, upTo);
        }
    }
}

internal sealed class UniformStart(Coast coast) : IInitialDistribution
{
    public IReadOnlyList<CohortParameter> Parameters => [];

    public void Fill(ReadOnlySpan<double> values, Span<double> shares)
    {
        for (var area = 0; area < coast.Size; area++)
            shares[area] = coast.Areas[area].Length / (coast.North - coast.South);
    }
}
