using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Host.Plugins;

/// <summary>What an assembly's file says of itself, read without running any of it.</summary>
internal sealed record AssemblyFile(string Path, AssemblyRecord Record, IReadOnlyList<AssemblyName> References)
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, AssemblyFile?> Known = new();

    /// <summary>Null for a native library.</summary>
    /// <exception cref="BadImageFormatException">The file is no library at all.</exception>
    public static AssemblyFile? Read(string path) => Known.GetOrAdd(path, _ =>
        {
            var bytes = File.ReadAllBytes(path);
            using var image = new PEReader(
                System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsImmutableArray(bytes)
            );
            if (!image.HasMetadata)
                return null;

            var metadata = image.GetMetadataReader();
            var definition = metadata.GetAssemblyDefinition();
            var references = new List<AssemblyName>();
            foreach (var handle in metadata.AssemblyReferences)
            {
                var reference = metadata.GetAssemblyReference(handle);
                references.Add(
                    new AssemblyName { Name = metadata.GetString(reference.Name), Version = reference.Version }
                );
            }

            return new AssemblyFile(
                path,
                new AssemblyRecord(
                    metadata.GetString(definition.Name),
                    definition.Version.ToString(3),
                    Hashes.Of(bytes)
                ),
                references
            );
        });
}
