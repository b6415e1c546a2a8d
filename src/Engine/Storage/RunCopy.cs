using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;

namespace Pipeline.Engine.Storage;

internal static class RunCopy
{
    /// <summary>
    /// Copies a verified run, and says whether it was new. Its results do not enter the cache, so nothing computed elsewhere is ever
    /// passed off as computed here.
    /// </summary>
    public static bool Between(Store from, Store to, Manifest manifest)
    {
        var (id, folder) = (manifest.RunId, from.RunFolder(manifest.RunId));
        var isNew = !Directory.Exists(to.RunFolder(id));
        if (!isNew && new RunHistory(to).TryRead(id)?.ManifestHash != manifest.ManifestHash)
            throw new PipelineException(
                LoadedFile.Show(to.RunFolder(id)),
                "this store has a different run with that id. Use another --store, and compare the two.",
                ExitCode.CheckFailed
            );

        using var writer = new StoreWriter(to, DateTimeOffset.UtcNow);
        foreach (var hash in manifest.Objects.Distinct())
            writer.PutObject(hash, File.ReadAllBytes(from.ObjectPath(hash)));

        var signatures = Signatures.Files(from, id).Select(path => Path.GetFileName(path)).ToList();
        if (isNew)
            writer.PutRun(
                id,
                manifest
                    .Files.Select(file => file.Path)
                    .Append(Store.ManifestFile)
                    .Concat(signatures)
                    .Select(path => KeyValuePair.Create(path, File.ReadAllBytes(Path.Combine(folder, path))))
            );
        foreach (
            var name in signatures
                .Concat(manifest.Files.Select(file => file.Path))
                .Where(name => !File.Exists(Path.Combine(to.RunFolder(id), name)))
        )
            writer.Place(Path.Combine(to.RunFolder(id), name), File.ReadAllBytes(Path.Combine(folder, name)));

        // An altered file is evidence, so it is reported and left as it is.
        if (!isNew && Verifier.Verify(to, id).Problems is { Count: > 0 } problems)
            throw new PipelineException(
                [
                    .. problems,
                    new(id, "this store's copy of the run is damaged. Move those files away, and import again."),
                ],
                ExitCode.CheckFailed
            );
        return isNew;
    }
}
