using System.IO.Compression;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Crates;

/// <summary>A run that an import verified.</summary>
/// <param name="IsNew">False if the store had it already.</param>
internal sealed record ImportedRun(Manifest Manifest, bool IsNew);

/// <summary>
/// Brings an exported run into a store. It is unpacked and verified in a scratch store first, and only its signatures
/// and the files that its manifest names are taken.
/// </summary>
internal static class CrateImport
{
    public static ImportedRun Read(string path, Store store)
    {
        if (!File.Exists(path))
            throw new PipelineException(path, "there is no such file. Name a zip that 'pipeline export' wrote.");

        try
        {
            using var file = Disk.OpenRead(path);
            using var zip = new ZipArchive(file, ZipArchiveMode.Read);
            using var scratch = new ScratchStore();
            var manifest = Unpack(CrateArchive.Checked(zip, path), scratch.Store);
            var isNew = RunCopy.Between(scratch.Store, store, manifest);
            return new ImportedRun(manifest, isNew);
        }
        catch (Exception fault) when (fault is InvalidDataException or EndOfStreamException or NotSupportedException)
        {
            var reason = fault.Message.TrimEnd('.');
            throw new PipelineException(path, $"this is not a whole zip archive ({reason}). Copy or export it again.");
        }
    }

    private static Manifest Unpack(CrateArchive archive, Store scratch)
    {
        var manifestBytes = archive.Read(CrateLayout.ManifestFile);
        var manifest = RunHistory.Parse(manifestBytes, archive.PlaceOf(CrateLayout.ManifestFile));
        var runFolder = scratch.RunFolder(manifest.RunId);

        using var writer = new StoreWriter(scratch, DateTimeOffset.UtcNow);
        writer.Place(scratch.ManifestPath(manifest.RunId), manifestBytes);
        UnpackInputs(archive, manifest, writer);
        UnpackResults(archive, manifest, writer, runFolder);
        foreach (var signature in archive.SignatureNames())
            writer.Place(Path.Combine(runFolder, signature), archive.Read(CrateLayout.Run + signature));

        return Verifier.Intact(scratch, manifest.RunId);
    }

    private static void UnpackInputs(CrateArchive archive, Manifest manifest, StoreWriter writer)
    {
        var pipeline = manifest.Pipeline;
        writer.PutObject(pipeline.Sha256, archive.ReadUnaltered(CrateLayout.Pipeline(pipeline), pipeline.Sha256));
        foreach (var input in manifest.Inputs.DistinctBy(CrateLayout.Input))
            writer.PutObject(input.Sha256, archive.ReadUnaltered(CrateLayout.Input(input), input.Sha256));
    }

    private static void UnpackResults(CrateArchive archive, Manifest manifest, StoreWriter writer, string runFolder)
    {
        foreach (var file in manifest.Files)
        {
            var content = archive.ReadUnaltered(CrateLayout.Run + file.Path, file.Sha256);
            if (!StoredNames.IsInside(file.Path))
                throw archive.LeadsOutside(file.Path);

            writer.Place(Path.Combine(runFolder, file.Path), content);
            writer.PutObject(file.Sha256, content);
        }
    }
}
