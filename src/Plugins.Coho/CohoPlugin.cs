using Microsoft.Extensions.DependencyInjection;
using Pipeline.Plugins.Coho.Plans;
using Pipeline.Plugins.Coho.Rmis;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Coho;

public sealed class CohoPlugin : IPlugin
{
    public void Register(IServiceCollection services) =>
        services
            .AddStage<CohoModelStage>()
            .AddStage<FittedStage>()
            .AddStage<PlansStage>()
            .AddStage<RmisStage>()
            .AddStage<SimulatorStage>();
}
