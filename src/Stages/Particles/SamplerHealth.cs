using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Importance;
using Pipeline.Numerics.Particles;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Particles;

/// <summary>The one row of <c>particle-posterior</c>'s table <c>sampler</c>.</summary>
/// <param name="Alive">Draws with any weight.</param>
/// <param name="Ess">The least of all estimates.</param>
/// <param name="LogLikelihoodSd">Over repeated filters at the posterior median. Null if any of them died out.</param>
internal sealed record SamplerHealth(
    int Tried,
    int Alive,
    double Ess,
    double ParetoK,
    double? LogLikelihoodSd,
    double LogMarginalLikelihood,
    double LogMarginalLikelihoodMcse
)
{
    private const int Replicates = 30;

    /// <summary>Past this the weights' variance, which grows as exp(sd^2), is too large to estimate well.</summary>
    private const double NoisyAbove = 1.7;

    public static SamplerHealth Of(ParticleImportanceSampler sampler, PathSample sample, List<double> logWeights)
    {
        var repeats = sampler.Replicate(sample.MedianParameters, Replicates);
        var mean = repeats.Average();
        return new SamplerHealth(
            sampler.Tried,
            logWeights.Count,
            sample.LeastEss,
            ParetoSmoothing.Smooth([.. logWeights]).Shape,
            double.IsFinite(mean)
                ? Math.Sqrt(repeats.Sum(value => (value - mean) * (value - mean)) / (Replicates - 1))
                : null,
            Portable.LogSumExp([.. logWeights]) - Portable.Log(sampler.Tried),
            Math.Sqrt(Math.Max(0, 1 / sample.Weighting.EffectiveSize - 1.0 / sampler.Tried))
        );
    }

    public IEnumerable<Finding> Findings(ParticlePosteriorSettings settings)
    {
        if (Ess < settings.TargetEss)
        {
            yield return Finding.Warning(
                "low-ess",
                $"the ESS is {Words.Count((long)Ess)} after {Words.Count(Tried, "draw")}, short of the target of {Words.Count(settings.TargetEss)}. "
                    + "Raise 'max_draws' or 'particles'."
            );
        }

        // Weights that are all alike have no tail to fit, and need none.
        if (ParetoK > ParetoSmoothing.UnreliableShape && Ess < 0.9 * Alive)
        {
            yield return Finding.Warning(
                "heavy-weights",
                $"a few draws carry much of the weight (Pareto k is {Words.Number(ParetoK, 2)}, above {ParetoSmoothing.UnreliableShape}), "
                    + "so the Monte Carlo errors may be too small. Raise 'particles'."
            );
        }

        if (LogLikelihoodSd is null or > NoisyAbove)
        {
            var noise = LogLikelihoodSd is { } sd
                ? $"the log likelihood has an sd of {Words.Number(sd, 2)}"
                : "some filters die out";
            yield return Finding.Warning(
                "noisy-likelihood",
                $"at the posterior median {noise}, so the weights are unsteady. Raise 'particles'."
            );
        }
    }
}
