using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;

namespace Pipeline.Numerics.Importance;

/// <summary>
/// Learns a proposal for a posterior whose prior is standard normal, from pilot rounds that are pooled and weighted
/// against the mixture of all proposals so far (Cornuet, Marin, Mira and Robert 2012).
/// </summary>
internal static class ProposalAdaptation
{
    public const int RoundSize = 400;
    public const int MostRounds = 16;

    // Part of every proposal is the prior, which bounds the weights (Hesterberg 1995), and part is a wide copy.
    private const double PriorShare = 0.05;
    private const double WideShare = 0.15;
    private const double CloseVariance = 1.15;
    private const double WideVariance = 3;
    private const int MostComponents = 6;

    /// <summary>The proposal, or null if no pilot draw had any likelihood.</summary>
    /// <param name="mostDraws">A pilot that has found any likelihood stops with the round that reaches this.</param>
    public static NormalMixture? Learn(
        int dimension,
        Func<double[], Seed, double> logLikelihood,
        int mostDraws,
        Seed seed,
        Workers workers
    )
    {
        var prior = NormalMixture.Standard(dimension);
        var proposals = new List<NormalMixture> { prior };
        var pilots = new List<Pilot>();
        for (var round = 0; round < MostRounds; round++)
        {
            var roundSeed = seed.For(round);
            pilots.AddRange(
                workers
                    .Map(RoundSize, i =>
                    {
                        var point = proposals[^1].Draw(roundSeed.For(i).Open());
                        return new Pilot(
                            point,
                            logLikelihood(point, roundSeed.For(i).For("likelihood")) + prior.LogDensity(point)
                        );
                    })
                    .Where(pilot => pilot.LogPosterior > double.NegativeInfinity)
            );
            if (pilots.Count == 0)
            {
                proposals.Add(prior);
                continue;
            }

            var logWeights = pilots
                .Select(pilot =>
                    pilot.LogPosterior - Portable.LogSumExp([.. proposals.Select(q => q.LogDensity(pilot.Point))])
                )
                .ToArray();
            proposals.Add(Refit(pilots, Temper(logWeights, 10 * dimension), prior, roundSeed.For("fit").Open()));
            if (
                Weights.EffectiveSize(Weights.Normalise(logWeights)) >= 80 * dimension
                || (round + 1) * RoundSize >= mostDraws
            )
                break;
        }

        return pilots.Count == 0 ? null : proposals[^1];
    }

    /// <summary>Flattens the weights until enough points count, so that an early fit cannot close on one lucky draw.</summary>
    private static double[] Temper(double[] logWeights, double leastEffective)
    {
        for (var power = 1.0; ; power *= 0.8)
        {
            var weights = Weights.Normalise([.. logWeights.Select(value => power * value)]);
            if (Weights.EffectiveSize(weights) >= Math.Min(leastEffective, 0.5 * weights.Length))
                return weights;
        }
    }

    private static NormalMixture Refit(List<Pilot> pilots, double[] weights, NormalMixture prior, RandomStream random)
    {
        var standard = prior.Components[0];
        var size = Math.Clamp((int)(Weights.EffectiveSize(weights) / (15 * standard.Mean.Length)), 1, MostComponents);
        var fitted = NormalMixture.Fit(
            [.. pilots.Select(pilot => pilot.Point)],
            weights,
            size,
            standard.Widened(0.25, 1).Covariance,
            random
        );
        return new NormalMixture([
            standard.Widened(1, PriorShare),
            .. fitted.Components.Select(component => component.Widened(WideVariance, WideShare)),
            .. fitted.Components.Select(component => component.Widened(CloseVariance, 1 - PriorShare - WideShare)),
        ]);
    }

    private sealed record Pilot(double[] Point, double LogPosterior);
}
