namespace Pipeline.Engine.Storage;

/// <summary>An empty store among the system's temporary files, which is removed after use.</summary>
internal sealed class ScratchStore : IDisposable
{
    public Store Store { get; } = new(Directory.CreateTempSubdirectory("pipeline-").FullName);

    public void Dispose() => Disk.TryDeleteFolder(Store.Root);
}
