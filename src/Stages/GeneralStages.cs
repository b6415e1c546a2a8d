using Microsoft.Extensions.DependencyInjection;
using Pipeline.Sdk.Stages;
using Pipeline.Stages.Calibration;
using Pipeline.Stages.Comparison;
using Pipeline.Stages.Diagnostics;
using Pipeline.Stages.Gathering;
using Pipeline.Stages.HyperMle;
using Pipeline.Stages.Ingest;
using Pipeline.Stages.Laplace;
using Pipeline.Stages.Mcmc;
using Pipeline.Stages.Mle;
using Pipeline.Stages.Particles;
using Pipeline.Stages.Plans;
using Pipeline.Stages.Scripts;

namespace Pipeline.Stages;

/// <summary>The stages that serve every model.</summary>
public sealed class GeneralStages : IPlugin
{
    public void Register(IServiceCollection services) =>
        services
            .AddStage<IngestStage>()
            .AddStage<ScriptStage>()
            .AddStage<MleStage>()
            .AddStage<HyperMleStage>()
            .AddStage<LaplaceStage>()
            .AddStage<McmcStage>()
            .AddStage<DiagnosticsStage>()
            .AddStage<CompareStage>()
            .AddStage<PlanStage>()
            .AddStage<CalibrateStage>()
            .AddStage<GatherStage>()
            .AddStage<ParticleFilterStage>()
            .AddStage<ParticlePosteriorStage>();
}
