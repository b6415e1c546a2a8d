using System.Reflection;
using System.Runtime.Loader;

namespace Pipeline.Host.Plugins;

/// <summary>
/// A plugin's own assemblies. The contracts always come from the host, so that both sides mean the same types.
/// </summary>
internal sealed class PluginLoadContext(string pluginPath)
    : AssemblyLoadContext(Path.GetFileNameWithoutExtension(pluginPath))
{
    public const string Sdk = "Pipeline.Sdk";

    private readonly AssemblyDependencyResolver? resolver = ResolverFor(pluginPath);

    /// <summary>The plugin's own copy of an assembly, or null if the host's is to be used.</summary>
    public string? PrivatePath(string name)
    {
        if (IsContract(name))
            return null;

        var listed = resolver?.ResolveAssemblyToPath(new AssemblyName(name));
        if (listed is not null)
            return listed;

        var beside = Path.Combine(Path.GetDirectoryName(pluginPath)!, name + ".dll");
        return File.Exists(beside) ? beside : null;
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        var path = PrivatePath(assemblyName.Name!);
        return path is null ? null : LoadFromAssemblyPath(path);
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        var path = resolver?.ResolveUnmanagedDllToPath(unmanagedDllName);
        return path is null ? nint.Zero : LoadUnmanagedDllFromPath(path);
    }

    private static bool IsContract(string name) =>
        name is Sdk or "Pipeline.Numerics" or "Microsoft.Extensions.DependencyInjection.Abstractions";

    /// <summary>Null if the plugin has no list of its dependencies, as the bundled ones have not.</summary>
    private static AssemblyDependencyResolver? ResolverFor(string pluginPath)
    {
        var dependencies = Path.ChangeExtension(pluginPath, ".deps.json");
        return File.Exists(dependencies) ? new AssemblyDependencyResolver(pluginPath) : null;
    }
}
