using Microsoft.Extensions.DependencyInjection;
using Pipeline.Sdk.Stages;
using Pipeline.Stages.Ingest;
using Pipeline.Stages.Particles;

namespace Pipeline.Stages;

/// <summary>The stages that serve every model.</summary>
public sealed class GeneralStages : IPlugin
{
    public void Register(IServiceCollection services) => services
        .AddStage<IngestStage>()
        .AddStage<ParticleFilterStage>()
        .AddStage<ParticlePosteriorStage>();
}
