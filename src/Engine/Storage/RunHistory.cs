using System.Text.Json;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Storage;

/// <summary>The runs in a store.</summary>
internal sealed class RunHistory(Store store)
{
    /// <summary>Newest first. An id starts with its time.</summary>
    public IReadOnlyList<string> Ids =>
        !Directory.Exists(store.RunsFolder)
            ? []
            :
            [
                .. new DirectoryInfo(store.RunsFolder)
                    .EnumerateDirectories()
                    .Where(folder => folder.EnumerateFileSystemInfos().Any())
                    .Select(folder => folder.Name)
                    .OrderDescending(StringComparer.Ordinal),
            ];

    public static bool IsAlive(Store store, string runId)
    {
        try
        {
            using var taken = FileLock.TryTake(store.RunLockPath(runId), FileMode.Open);
            return taken is null;
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            return false;
        }
    }

    /// <summary>The id that the user means by an id, a unique prefix or "latest".</summary>
    public string Resolve(string reference)
    {
        var ids = Ids;
        if (ids.Count == 0)
            throw new PipelineException(
                LoadedFile.Show(store.Root),
                "this store has no runs. Run a pipeline first, or name another store with --store."
            );

        return ids.Where(id => id.StartsWith(reference, StringComparison.Ordinal)).ToList() switch
        {
            _ when reference == "latest" => ids[0],
            [var only] => only,
            [] => throw new PipelineException(reference, "no run has this id. 'pipeline runs' lists them."),
            var several => throw new PipelineException(
                reference,
                $"several runs start so: {Words.List(several)}. Give more of the id."
            ),
        };
    }

    /// <summary>A run's manifest, whose seal holds. One that says "running" of a dead process reads as interrupted.</summary>
    public Manifest Read(string runId)
    {
        // Liveness is asked first: a run that ends between the two questions then has its final manifest.
        var alive = IsAlive(store, runId);
        var path = store.ManifestPath(runId);
        var manifest = Parse(File.Exists(path) ? File.ReadAllBytes(path) : throw Damaged(path, "is missing"), path);
        return manifest.Status == RunStatus.Running && !alive
            ? manifest with
            {
                Status = RunStatus.Interrupted,
            }
            : manifest;
    }

    public static Manifest Parse(byte[] bytes, string path)
    {
        if (!SealedJson.IsIntact(bytes))
            throw Damaged(path, "has been altered: it does not match its own hash");

        try
        {
            if (
                JsonSerializer.Deserialize(bytes, StoredJson.Default.FormatProbe) is
                { FormatVersion: > Manifest.CurrentFormat and var format }
            )
                throw new PipelineException(
                    LoadedFile.Show(path),
                    $"its format is {format}, and this release reads up to {Manifest.CurrentFormat}. Install a later release."
                );

            var manifest = JsonSerializer.Deserialize(bytes, StoredJson.Default.Manifest)
                ?? throw Damaged(path, "is empty");
            return ManifestShape.Fault(manifest) is { } shape
                ? throw Damaged(path, $"is not a manifest ({shape})")
                : manifest;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException)
        {
            throw Damaged(path, $"is not a manifest ({fault.Message})");
        }
    }

    /// <summary>Null if the manifest cannot be trusted.</summary>
    public Manifest? TryRead(string runId)
    {
        try
        {
            return Read(runId);
        }
        catch (PipelineException)
        {
            return null;
        }
    }

    private static PipelineException Damaged(string path, string how) =>
        new(
            LoadedFile.Show(path),
            $"this file {how}. Restore it from a copy, or run the pipeline again.",
            ExitCode.CheckFailed
        );
}
