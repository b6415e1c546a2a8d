using System.ComponentModel;
using Pipeline.Numerics.Particles;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Particles;

internal sealed record ParticlePosteriorSettings
{
    [Description("Sampling goes on until every estimate has this effective sample size.")]
    [Limits(AtLeast = 50)]
    public int TargetEss { get; init; } = 2000;

    [Description(
        "Sampling stops after this many parameter draws, with a warning if the target is not met. The pilot that tunes the proposal takes about as many at most."
    )]
    [Limits(AtLeast = 100)]
    public int MaxDraws { get; init; } = 50_000;

    [Description("Particles in the filter that weighs each draw. Any number is exact; more make the weights steadier.")]
    [Limits(AtLeast = 8)]
    public int Particles { get; init; } = 500;

    [Description("How many equally weighted rows the table 'draws' has.")]
    [Limits(AtLeast = 10, AtMost = 1_000_000)]
    public int Draws { get; init; } = 4000;
}

internal sealed class ParticlePosteriorStage : Stage<ParticlePosteriorSettings>
{
    private const int BatchSize = 250;

    public override StageInfo Info { get; } =
        new(
            "particle-posterior",
            "The exact posterior of a state-space model: parameters from an adapted proposal, each weighted by a particle filter's likelihood."
        )
        {
            Inputs = [Port.Model<IParticleModel>("model", "The model to fit.")],
            Outputs =
            [
                .. PathSample.Outputs,
                new("weighted_draws", "The importance sample behind the estimates, with weights that sum to 1."),
                new("priors", "Each free parameter's prior beside its posterior, with the ratio of their variances.")
                {
                    ShownIn = Section.Diagnostics,
                },
                new(
                    "sampler",
                    "The sampler's health: draws, ESS, Pareto k, the likelihood's noise, and the log marginal likelihood."
                )
                {
                    ShownIn = Section.Diagnostics,
                },
            ],
            IsRandom = true,
        };

    protected override void Check(ParticlePosteriorSettings settings, IStageInputs inputs)
    {
        var system = inputs.Model<IParticleModel>("model").System;
        MemoryBudget.CheckParticles(system, settings.Particles, filters: Environment.ProcessorCount);
        MemoryBudget.CheckPaths(system, settings.MaxDraws, "max_draws");
    }

    protected override void Run(ParticlePosteriorSettings settings, IStageContext context)
    {
        var model = context.Model<IParticleModel>("model");
        var priors = new FreePriors(model.Parameters);
        var sampler = new ParticleImportanceSampler(
            model.System,
            settings.Particles,
            priors.Count,
            priors.FromUniforms,
            context.Seed,
            context.Workers
        );
        context.Progress(0, "adapting the proposal");
        var logWeights = new List<double>();
        if (
            !sampler.Adapt(settings.MaxDraws) || Sample(model, sampler, logWeights, settings, context) is not { } sample
        )
            throw new InputException(
                null,
                model.ExplainExtinction(Math.Min(sampler.FurthestStep, model.System.StepCount - 1))
            );

        sample.Publish(
            context,
            Weights.Resample(
                sample.Weighting.Weights,
                settings.Draws,
                context.Seed.For("resample").Open().NextUniform()
            )
        );
        context.Write("weighted_draws", sample.WeightedDraws());
        context.Write("priors", priors.Compare(sample));

        StandardTables.DrawModel(context, model);
        context.Draw(priors.Figure(context.Written.Table("draws")));

        var health = SamplerHealth.Of(sampler, sample, logWeights);
        context.Write("sampler", Table.From([health]));
        foreach (var finding in health.Findings(settings).Concat(priors.BoundFindings(sample)))
            context.Report(finding);
    }

    private static PathSample? Sample(
        IParticleModel model,
        ParticleImportanceSampler sampler,
        List<double> logWeights,
        ParticlePosteriorSettings settings,
        IStageContext context
    )
    {
        var paths = new List<DescribedPath>();
        PathSample? sample = null;
        var ess = 0.0;
        while (ess < settings.TargetEss && sampler.Tried < settings.MaxDraws)
        {
            var batch = sampler.Draw(Math.Min(BatchSize, settings.MaxDraws - sampler.Tried));
            if (batch.Count == 0)
                continue;

            paths.AddRange(DescribedPath.Of(model, [.. batch.Select(draw => draw.Path)], context.Workers));
            logWeights.AddRange(batch.Select(draw => draw.LogWeight));
            sample = new PathSample(model, [.. paths], new WeightedSample(Weights.Normalise([.. logWeights])));

            // No estimate's ESS exceeds the weights' own, which is far quicker to find.
            ess =
                sample.Weighting.EffectiveSize < settings.TargetEss ? sample.Weighting.EffectiveSize : sample.LeastEss;
            context.Progress(
                Math.Max(ess / settings.TargetEss, (double)sampler.Tried / settings.MaxDraws),
                $"ESS {Words.Count((long)ess)} from {Words.Count(sampler.Tried, "draw")}"
            );
        }

        return sample;
    }
}
