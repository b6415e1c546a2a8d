using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Host.Plugins;

/// <summary>What an assembly's file says of itself, read without running any of it.</summary>
internal sealed record AssemblyFile(string Path, AssemblyRecord Record, IReadOnlyList<AssemblyName> References)
{
    /// <summary>Every plugin uses the Sdk, so reading and hashing each file only once shortens start-up.</summary>
    private static readonly ConcurrentDictionary<string, AssemblyFile?> Known = new();

    /// <summary>Null for a native library.</summary>
    /// <exception cref="BadImageFormatException">The file is no library at all.</exception>
    public static AssemblyFile? Read(string path) => Known.GetOrAdd(path, ReadAnew);

    /// <summary>A version as releases are numbered: major, minor and patch.</summary>
    public static string ReleaseNumber(Version version) => version.ToString(fieldCount: 3);

    private static AssemblyFile? ReadAnew(string path)
    {
        // One array serves both the reader and the hash, without being copied.
        var bytes = Disk.ReadBytes(path);
        using var image = new PEReader(ImmutableCollectionsMarshal.AsImmutableArray(bytes));
        if (!image.HasMetadata)
            return null;

        var metadata = image.GetMetadataReader();
        var definition = metadata.GetAssemblyDefinition();
        var name = metadata.GetString(definition.Name);
        var hash = Precompiled.OriginalOf(Hashes.Of(bytes));
        var record = new AssemblyRecord(name, ReleaseNumber(definition.Version), hash);
        return new AssemblyFile(path, record, ReferencesOf(metadata));
    }

    private static List<AssemblyName> ReferencesOf(MetadataReader metadata)
    {
        // LINQ over these handles, which are structs, would have to be compiled at every start.
        var references = new List<AssemblyName>();
        foreach (var handle in metadata.AssemblyReferences)
        {
            var reference = metadata.GetAssemblyReference(handle);
            references.Add(new AssemblyName { Name = metadata.GetString(reference.Name), Version = reference.Version });
        }

        return references;
    }
}
