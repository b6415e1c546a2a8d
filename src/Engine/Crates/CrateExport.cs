using System.IO.Compression;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Crates;

internal static class CrateExport
{
    /// <summary>Writes an intact run as a zip, which appears whole or not at all. Gives the number of its files.</summary>
    public static int Write(Store store, string runId, string path, string licence, DateTimeOffset now)
    {
        if (Path.Exists(path))
            throw new PipelineException(path, "this exists already. Remove it, or choose another --out.");

        var manifest = Verifier.Intact(store, runId);
        var folder = store.RunFolder(runId);
        IEnumerable<RunFile> own =
        [
            .. manifest.Files,
            .. Signatures
                .Files(store, runId)
                .Prepend(store.ManifestPath(runId))
                .Select(
                    (file, i) =>
                        new RunFile(
                            Path.GetFileName(file),
                            Hashes.OfFile(file),
                            i == 0 ? "the manifest" : "a signature of the manifest"
                        )
                ),
        ];
        List<(RunFile File, string Source)> files =
        [
            (
                new RunFile(CrateLayout.Pipeline(manifest.Pipeline), manifest.Pipeline.Sha256, manifest.Pipeline.Name),
                store.ObjectPath(manifest.Pipeline.Sha256)
            ),
            .. manifest
                .Inputs.DistinctBy(CrateLayout.Input)
                .Select(input =>
                    (
                        new RunFile(CrateLayout.Input(input), input.Sha256, $"the input of {input.Stage}"),
                        store.ObjectPath(input.Sha256)
                    )
                ),
            .. own.Select(file => (file with { Path = CrateLayout.Run + file.Path }, Path.Combine(folder, file.Path))),
        ];

        var aside = $"{path}.{Guid.NewGuid():N}.part";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using (var zip = ZipFile.Open(aside, ZipArchiveMode.Create))
            {
                using (var metadata = zip.CreateEntry(CrateLayout.Metadata).Open())
                    metadata.Write(
                        new CrateMetadata(manifest, files.ConvertAll(file => file.File), licence, now).Write()
                    );
                foreach (var (file, source) in files)
                    zip.CreateEntryFromFile(source, file.Path);
            }

            File.Move(aside, path);
            return files.Count + 1;
        }
        finally
        {
            if (File.Exists(aside))
                File.Delete(aside);
        }
    }
}
