using System.Reflection;
using System.Runtime.Loader;

namespace Pipeline.Host.Plugins;

/// <summary>A plugin's own assemblies. The contracts always come from the host, so that both sides mean the same types.</summary>
internal sealed class PluginLoadContext(string pluginPath)
    : AssemblyLoadContext(Path.GetFileNameWithoutExtension(pluginPath))
{
    public const string Sdk = "Pipeline.Sdk";

    private readonly AssemblyDependencyResolver? resolver = File.Exists(Path.ChangeExtension(pluginPath, ".deps.json"))
        ? new(pluginPath)
        : null;

    public static bool IsShared(string name) =>
        name is Sdk or "Pipeline.Numerics" or "Microsoft.Extensions.DependencyInjection.Abstractions";

    /// <summary>The plugin's own copy of an assembly, or null if the host's is to be used.</summary>
    public string? PrivatePath(string name)
    {
        if (IsShared(name))
            return null;

        var beside = Path.Combine(Path.GetDirectoryName(pluginPath)!, name + ".dll");
        return resolver?.ResolveAssemblyToPath(new AssemblyName(name)) ?? (File.Exists(beside) ? beside : null);
    }

    protected override Assembly? Load(AssemblyName assemblyName) =>
        PrivatePath(assemblyName.Name!) is { } path ? LoadFromAssemblyPath(path) : null;

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        resolver?.ResolveUnmanagedDllToPath(unmanagedDllName) is { } path ? LoadUnmanagedDllFromPath(path) : 0;
}
