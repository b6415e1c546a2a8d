using Microsoft.Extensions.DependencyInjection;
using Pipeline.Plugins.Escapement.Stages;
using Pipeline.Plugins.Escapement.Stages.Auc;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Escapement;

/// <summary>
/// The stages that estimate salmon escapement from stream counts (Su, Adkison and Van Alen 2001). For the equations,
/// start at <see cref="Model.JointPosterior"/>.
/// </summary>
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
