using Microsoft.Extensions.DependencyInjection;
using Pipeline.Plugins.Ssra.Advice;
using Pipeline.Plugins.Ssra.Checks;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Ssra;

public sealed class SsraPlugin : IPlugin
{
    public void Register(IServiceCollection services) =>
        services
            .AddStage<SsraModelStage>()
            .AddStage<PlansStage>()
            .AddStage<AdviceStage>()
            .AddStage<ResidualsStage>()
            .AddStage<PeelStage>()
            .AddStage<RetrospectiveStage>()
            .AddStage<SimulatorStage>();
}
