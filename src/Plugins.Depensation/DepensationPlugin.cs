using Microsoft.Extensions.DependencyInjection;
using Pipeline.Plugins.Depensation.Profiles;
using Pipeline.Plugins.Depensation.Taxa;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Depensation;

public sealed class DepensationPlugin : IPlugin
{
    public void Register(IServiceCollection services) =>
        services
            .AddStage<DepensationModelStage>()
            .AddStage<ProfilesStage>()
            .AddStage<TaxaStage>()
            .AddStage<ChecksStage>()
            .AddStage<SimulatorStage>();
}
