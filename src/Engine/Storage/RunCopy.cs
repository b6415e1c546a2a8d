using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;

namespace Pipeline.Engine.Storage;

/// <summary>
/// Copies a verified run from one store to another. Its results do not enter the cache, so nothing that was computed
/// elsewhere is ever passed off as computed here.
/// </summary>
internal static class RunCopy
{
    /// <summary>Returns whether the run was new. If it was not, any files that it lacked are restored.</summary>
    /// <exception cref="PipelineException">The store has another run with this id, or an altered copy.</exception>
    public static bool Between(Store from, Store to, Manifest manifest)
    {
        var runId = manifest.RunId;
        var isNew = !Directory.Exists(to.RunFolder(runId));
        if (!isNew)
            RequireSameRun(to, manifest);

        using var writer = new StoreWriter(to, DateTimeOffset.UtcNow);
        foreach (var hash in manifest.Objects.Distinct())
            writer.PutObject(hash, Disk.ReadBytes(from.ObjectPath(hash)));

        var sourceFolder = from.RunFolder(runId);
        var signatures = Signatures.Files(from, runId).Select(path => Path.GetFileName(path)).ToList();
        var files = manifest.Files.Select(file => file.Path).ToList();
        if (isNew)
        {
            writer.PutCopyOfRun(runId, sourceFolder, [.. files, Store.ManifestFile, .. signatures]);
            return true;
        }

        CopyMissingFiles([.. signatures, .. files], sourceFolder, to.RunFolder(runId), writer);
        RequireIntact(to, runId);
        return false;
    }

    private static void RequireSameRun(Store store, Manifest manifest)
    {
        var existing = new RunHistory(store).TryRead(manifest.RunId);
        if (existing?.ManifestHash == manifest.ManifestHash)
            return;

        throw new PipelineException(
            LoadedFile.Show(store.RunFolder(manifest.RunId)),
            "this store has a different run with that id. Use another --store, and compare the two.",
            ExitCode.CheckFailed
        );
    }

    private static void CopyMissingFiles(
        List<string> relativePaths,
        string sourceFolder,
        string targetFolder,
        StoreWriter writer
    )
    {
        foreach (var path in relativePaths)
        {
            var target = Path.Combine(targetFolder, path);
            if (!File.Exists(target))
                writer.Place(target, Disk.ReadBytes(Path.Combine(sourceFolder, path)));
        }
    }

    /// <summary>An altered file is evidence, so it is reported and left as it is.</summary>
    private static void RequireIntact(Store store, string runId)
    {
        var problems = Verifier.Verify(store, runId).Problems;
        if (problems.Count == 0)
            return;

        var remedy = new Problem(
            runId,
            "this store's copy of the run is damaged. Move those files away, and import again."
        );
        throw new PipelineException([.. problems, remedy], ExitCode.CheckFailed);
    }
}
