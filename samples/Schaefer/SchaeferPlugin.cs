using Microsoft.Extensions.DependencyInjection;
using Pipeline.Sdk.Stages;
using Schaefer.Stages;

namespace Schaefer;

/// <summary>The plugin's entry point, and its only public type. The program finds it and asks for its stages.</summary>
public sealed class SchaeferPlugin : IPlugin
{
    public void Register(IServiceCollection services) => services.AddStage<SchaeferStage>();
}
