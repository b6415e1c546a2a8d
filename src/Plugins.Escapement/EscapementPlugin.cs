using Microsoft.Extensions.DependencyInjection;
using Pipeline.Plugins.Escapement.Auc;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Escapement;

public sealed class EscapementPlugin : IPlugin
{
    public void Register(IServiceCollection services) =>
        services
            .AddStage<EscapementModelStage>()
            .AddStage<CurvesStage>()
            .AddStage<SummaryStage>()
            .AddStage<StreamLifeStage>()
            .AddStage<AucStage>()
            .AddStage<SimulatorStage>();
}
