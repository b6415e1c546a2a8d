using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;

namespace Pipeline.Numerics.Importance;

/// <summary>
/// Learns an importance proposal for a posterior whose prior is standard normal. Rounds of pilot draws are pooled, and
/// weighted against the mixture of all the proposals so far (Cornuet, Marin, Mira and Robert 2012).
/// </summary>
internal static class ProposalAdaptation
{
    public const int RoundSize = 400;
    public const int MostRounds = 16;

    // Part of every proposal is the prior, which bounds the weights (Hesterberg 1995). The rest is two copies of the
    // fitted mixture, one with a much larger variance to cover the tails and one only a little wider than the fit.
    private const double PriorShare = 0.05;
    private const double WideShare = 0.15;
    private const double CloseShare = 1 - PriorShare - WideShare;
    private const double WideVariance = 3;
    private const double CloseVariance = 1.15;

    // For each dimension, so many effective draws are needed to fit at all, to add a component, and to stop learning.
    private const int EffectiveToFit = 10;
    private const int EffectivePerComponent = 15;
    private const int EffectiveToStop = 80;
    private const int MostComponents = 6;

    /// <summary>With few effective draws, the fit shrinks towards this share of the prior's variance.</summary>
    private const double FallbackVariance = 0.25;

    /// <summary>Each try at flattening the weights multiplies their power by this.</summary>
    private const double TemperingFactor = 0.8;

    /// <summary>The proposal, or null if no pilot draw had any likelihood.</summary>
    /// <param name="logLikelihood">
    /// An estimate at a point, which takes any randomness from the seed it is given.
    /// </param>
    /// <param name="mostDraws">Once any draw has a likelihood, learning stops with the round that reaches this.</param>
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
            var drawn = workers.Map(RoundSize, i => DrawPilot(proposals[^1], roundSeed.For(i)));
            pilots.AddRange(drawn.Where(pilot => pilot.LogPosterior > double.NegativeInfinity));
            if (pilots.Count == 0)
            {
                proposals.Add(prior);
                continue;
            }

            var logWeights = pilots.Select(pilot => LogWeight(pilot, proposals)).ToArray();
            var tempered = Temper(logWeights, EffectiveToFit * dimension);
            proposals.Add(FitProposal(pilots, tempered, prior, roundSeed.For("fit").Open()));

            var isLearnt = Weights.EffectiveSize(Weights.Normalise(logWeights)) >= EffectiveToStop * dimension;
            var drawsSoFar = (round + 1) * RoundSize;
            if (isLearnt || drawsSoFar >= mostDraws)
                break;
        }

        return pilots.Count == 0 ? null : proposals[^1];

        Pilot DrawPilot(NormalMixture proposal, Seed drawSeed)
        {
            var point = proposal.Draw(drawSeed.Open());
            return new Pilot(point, logLikelihood(point, drawSeed.For("likelihood")) + prior.LogDensity(point));
        }
    }

    /// <summary>Rounds are of equal size, so the pooled draws come from an equal mixture of the proposals.</summary>
    private static double LogWeight(Pilot pilot, List<NormalMixture> proposals)
    {
        double[] logDensities = [.. proposals.Select(proposal => proposal.LogDensity(pilot.Point))];
        return pilot.LogPosterior - Portable.LogSumExp(logDensities);
    }

    /// <summary>
    /// Flattens the weights until enough draws count, or half of them do, so that an early fit cannot close in on one
    /// lucky draw.
    /// </summary>
    private static double[] Temper(double[] logWeights, double leastEffective)
    {
        var needed = Math.Min(leastEffective, 0.5 * logWeights.Length);
        for (var power = 1.0; ; power *= TemperingFactor)
        {
            var weights = Weights.Normalise([.. logWeights.Select(logWeight => power * logWeight)]);
            if (Weights.EffectiveSize(weights) >= needed)
                return weights;
        }
    }

    private static NormalMixture FitProposal(
        List<Pilot> pilots,
        double[] weights,
        NormalMixture prior,
        RandomStream random
    )
    {
        var standard = prior.Components.Single();
        var supported = (int)(Weights.EffectiveSize(weights) / (EffectivePerComponent * standard.Dimension));
        var size = Math.Clamp(supported, 1, MostComponents);
        var fallback = standard.Scaled(FallbackVariance, shareFactor: 1).Covariance;
        var fitted = new MixtureFitter([.. pilots.Select(pilot => pilot.Point)], weights).Fit(size, fallback, random);

        var wide = fitted.Components.Select(component => component.Scaled(WideVariance, WideShare));
        var close = fitted.Components.Select(component => component.Scaled(CloseVariance, CloseShare));
        return new NormalMixture([standard.Scaled(varianceFactor: 1, PriorShare), .. wide, .. close]);
    }

    /// <summary>A pilot draw, with its unnormalised log posterior.</summary>
    private sealed record Pilot(double[] Point, double LogPosterior);
}
