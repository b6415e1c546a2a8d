using Microsoft.Extensions.DependencyInjection;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Ssra;

/// <summary>Stochastic stock reduction analysis (Conn 2008, SEDAR 17-AW-08).</summary>
public sealed class SsraPlugin : IPlugin
{
    public void Register(IServiceCollection services) => services.AddStage<SsraModelStage>();
}
