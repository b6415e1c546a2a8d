using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Pipeline.Engine;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reference;
using Pipeline.Sdk.Stages;
using Pipeline.Stages;

namespace Pipeline.Host.Plugins;

/// <summary>Finds plugins, lets each register with the generic host, and resolves their stages from it.</summary>
internal static class PluginHost
{
    public static StageCatalog Discover(IReadOnlyList<string> moreFolders)
    {
        foreach (var missing in moreFolders.Where(folder => !Directory.Exists(folder)))
            throw new PipelineException(
                $"--plugins {missing}",
                "there is no such folder. Name the folder that holds the plugin's .dll file."
            );

        // The empty builder reads no settings files or environment, which could otherwise steer a result unrecorded.
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        var general = typeof(GeneralStages).Assembly.Location;
        Register(builder.Services, general, CodeIdentity.Of(general, _ => null), [new GeneralStages()]);

        var bundled = Path.Combine(AppContext.BaseDirectory, "plugins");
        foreach (var folder in moreFolders.Select(Path.GetFullPath).Prepend(bundled).Where(Directory.Exists).Distinct())
        {
            var found = false;
            foreach (var path in Libraries(folder))
                found |= Blaming(path, () => Load(builder.Services, path));
            if (!found && folder != bundled)
                throw new PipelineException(
                    $"--plugins {LoadedFile.Show(folder)}",
                    "this folder holds no plugin. Name the folder that holds the plugin's .dll file."
                );
        }

        return new StageCatalog(builder.Build().Services.GetServices<StageKind>());
    }

    /// <summary>A plugin lies in the folder itself or, with its own libraries, in a folder one level down.</summary>
    private static IEnumerable<string> Libraries(string folder) =>
        Directory
            .EnumerateFiles(
                folder,
                "*.dll",
                new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 1 }
            )
            .Order(StringComparer.Ordinal);

    private static bool Load(IServiceCollection services, string path)
    {
        if (
            AssemblyFile.Read(path)?.References.FirstOrDefault(reference => reference.Name == PluginLoadContext.Sdk)
            is not { Version: { } builtFor }
        )
            return false;

        var ours = typeof(IPlugin).Assembly.GetName().Version!;
        if (builtFor > ours)
            throw new PipelineException(
                LoadedFile.Show(path),
                $"this plugin was built for Sdk {builtFor.ToString(3)}, and this is {ours.ToString(3)}. Install a later Pipeline, or build it again."
            );

        var context = new PluginLoadContext(path);
        var plugins = context
            .LoadFromAssemblyPath(path)
            .GetExportedTypes()
            .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IPlugin)))
            .Select(type => (IPlugin)Activator.CreateInstance(type)!)
            .ToList();
        Register(services, path, CodeIdentity.Of(path, context.PrivatePath), plugins);
        return plugins.Count > 0;
    }

    /// <summary>Ties each stage to the plugin that registered it, whose code it is cached on and who is named if it fails.</summary>
    private static void Register(IServiceCollection services, string path, CodeRecord code, List<IPlugin> plugins)
    {
        IServiceCollection own = new ServiceCollection();
        plugins.ForEach(plugin => plugin.Register(own));
        foreach (var service in own)
        {
            if (service.ServiceType == typeof(Stage))
                services.AddSingleton(provider =>
                    Blaming(path, () => Checked(new StageKind(Create(provider, service), code)))
                );
            else
                services.Add(service);
        }
    }

    private static Stage Create(IServiceProvider provider, ServiceDescriptor service) =>
        (Stage)(
            service.ImplementationInstance
            ?? service.ImplementationFactory?.Invoke(provider)
            ?? ActivatorUtilities.CreateInstance(provider, service.ImplementationType!)
        );

    private static StageKind Checked(StageKind kind)
    {
        if (kind.Stage.GetType().Assembly == typeof(GeneralStages).Assembly)
            return kind;
        if (kind.Info.Name.Split('.') is not [{ Length: > 0 }, { Length: > 0 }])
            throw new InvalidOperationException($"Its stage '{kind.Info.Name}' must be named PLUGIN.NAME");

        // Describing the stage throws if a setting has a type that YAML cannot give.
        _ = StageReference.Of(kind);
        return kind;
    }

    private static T Blaming<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception fault) when (fault is not PipelineException)
        {
            var cause = fault is TargetInvocationException or TypeInitializationException
                ? fault.GetBaseException()
                : fault;
            throw new PipelineException(
                LoadedFile.Show(path),
                $"this plugin cannot be loaded ({cause.GetType().Name}: {cause.Message.Trim().TrimEnd('.')}). Build it again for this release, or take it out of the folder."
            );
        }
    }
}
