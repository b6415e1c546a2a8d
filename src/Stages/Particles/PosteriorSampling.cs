using Pipeline.Numerics.Particles;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Particles;

/// <summary>Adapts a proposal, and then draws weighted paths from it until the estimates are precise enough.</summary>
internal sealed class PosteriorSampling(
    IParticleModel model,
    FreePriors priors,
    ParticlePosteriorSettings settings,
    IStageContext context
)
{
    /// <summary>How many draws are tried between looks at the effective sample size.</summary>
    private const int BatchSize = 250;

    private readonly ParticleImportanceSampler sampler = new(
        model.System,
        settings.Particles,
        priors.Count,
        priors.FromUniforms,
        context.Seed,
        context.Workers
    );

    private readonly List<DescribedPath> paths = [];
    private readonly List<double> logWeights = [];

    /// <exception cref="InputException">Every filter died out.</exception>
    public PathSample Run()
    {
        context.Progress(0, "adapting the proposal");
        var isAdapted = sampler.Adapt(settings.MaxDraws);
        if (!isAdapted)
            throw Extinction();

        PathSample? sample = null;
        var ess = 0.0;
        while (ess < settings.TargetEss && sampler.Tried < settings.MaxDraws)
        {
            var batch = sampler.Draw(Math.Min(BatchSize, settings.MaxDraws - sampler.Tried));
            if (batch.Count == 0)
                continue;

            sample = Add(batch);
            ess = EssTowardsTarget(sample);
            ReportProgress(ess);
        }

        return sample ?? throw Extinction();
    }

    public SamplerHealth Health(PathSample sample) => SamplerHealth.Of(sampler, sample, logWeights);

    /// <summary>Returns the whole sample so far.</summary>
    private PathSample Add(IReadOnlyList<WeightedPath> batch)
    {
        paths.AddRange(DescribedPath.Replay(model, [.. batch.Select(draw => draw.Path)], context.Workers));
        logWeights.AddRange(batch.Select(draw => draw.LogWeight));
        var weighting = new WeightedSample(Weights.Normalise([.. logWeights]));
        return new PathSample(model, [.. paths], weighting);
    }

    /// <summary>
    /// No estimate's ESS exceeds that of the weights, which is far quicker to find. The estimates are therefore made
    /// only once the weights meet the target.
    /// </summary>
    private double EssTowardsTarget(PathSample sample)
    {
        var essOfWeights = sample.Weighting.EffectiveSize;
        return essOfWeights < settings.TargetEss ? essOfWeights : sample.LeastEss;
    }

    private void ReportProgress(double ess)
    {
        var share = Math.Max(ess / settings.TargetEss, (double)sampler.Tried / settings.MaxDraws);
        context.Progress(share, $"ESS {Words.Count((long)ess)} from {Words.Count(sampler.Tried, "draw")}");
    }

    private InputException Extinction()
    {
        var step = Math.Min(sampler.FurthestStep, model.System.StepCount - 1);
        return new InputException(null, model.ExplainExtinction(step));
    }
}
