using Microsoft.Extensions.DependencyInjection;

namespace Pipeline.Sdk.Stages;

/// <summary>A plugin's entry point: a public class with no constructor arguments.</summary>
public interface IPlugin
{
    /// <summary>Registers stages, and any services that their constructors ask for.</summary>
    void Register(IServiceCollection services);
}

public static class StageRegistration
{
    public static IServiceCollection AddStage<TStage>(this IServiceCollection services)
        where TStage : Stage => services.AddSingleton<Stage, TStage>();
}
