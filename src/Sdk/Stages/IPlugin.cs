using Microsoft.Extensions.DependencyInjection;

namespace Pipeline.Sdk.Stages;

/// <summary>
/// A plugin's entry point. Implement it on a public class whose constructor takes no arguments, and the program will
/// find that class when it loads your library.
/// </summary>
public interface IPlugin
{
    /// <summary>Registers the plugin's stages, and any services that their constructors ask for.</summary>
    void Register(IServiceCollection services);
}

/// <summary>The extension method with which <see cref="IPlugin.Register"/> adds a plugin's stages.</summary>
public static class StageRegistration
{
    /// <summary>
    /// Lets pipelines use a stage, by its <see cref="StageInfo.Name"/>. One instance serves them all.
    /// </summary>
    public static IServiceCollection AddStage<TStage>(this IServiceCollection services)
        where TStage : Stage => services.AddSingleton<Stage, TStage>();
}
