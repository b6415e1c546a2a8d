using System.IO.Compression;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Crates;

/// <summary>Brings an exported run into a store. It is unpacked and verified elsewhere first, and only what its manifest names is taken.</summary>
internal sealed class CrateImport
{
    public const long MostBytes = 8_000_000_000;
    public const int MostBytesEach = 1_000_000_000;
    public const int MostEntries = 500_000;

    private readonly string path;
    private readonly ZipArchive zip;
    private long room = MostBytes;

    private CrateImport(string path, ZipArchive zip) => (this.path, this.zip) = (path, zip);

    public static (Manifest Manifest, bool IsNew) Read(string path, Store store)
    {
        if (!File.Exists(path))
            throw new PipelineException(path, "there is no such file. Name a zip that 'pipeline export' wrote.");
        try
        {
            using var zip = ZipFile.OpenRead(path);
            using var scratch = new ScratchStore();
            var manifest = new CrateImport(path, zip).Unpack(scratch.Store);
            return (manifest, RunCopy.Between(scratch.Store, store, manifest));
        }
        catch (Exception fault) when (fault is InvalidDataException or EndOfStreamException or NotSupportedException)
        {
            throw new PipelineException(
                path,
                $"this is not a whole zip archive ({fault.Message.TrimEnd('.')}). Copy or export it again."
            );
        }
    }

    private Manifest Unpack(Store scratch)
    {
        CheckEntries();
        var bytes = Bytes(CrateLayout.Run + Store.ManifestFile);
        var manifest = RunHistory.Parse(bytes, $"{path}, {CrateLayout.Run}{Store.ManifestFile}");
        var folder = scratch.RunFolder(manifest.RunId);
        using var writer = new StoreWriter(scratch, DateTimeOffset.UtcNow);
        writer.Place(scratch.ManifestPath(manifest.RunId), bytes);
        writer.PutObject(
            manifest.Pipeline.Sha256,
            Checked(CrateLayout.Pipeline(manifest.Pipeline), manifest.Pipeline.Sha256)
        );
        foreach (var input in manifest.Inputs.DistinctBy(CrateLayout.Input))
            writer.PutObject(input.Sha256, Checked(CrateLayout.Input(input), input.Sha256));
        foreach (var file in manifest.Files)
        {
            var content = Checked(CrateLayout.Run + file.Path, file.Sha256);
            writer.Place(
                Path.Combine(folder, StoredNames.IsInside(file.Path) ? file.Path : throw Outside(file.Path)),
                content
            );
            writer.PutObject(file.Sha256, content);
        }

        foreach (
            var entry in zip.Entries.Where(entry =>
                entry.FullName == CrateLayout.Run + entry.Name && Signatures.IsSignature(entry.Name)
            )
        )
            writer.Place(Path.Combine(folder, entry.Name), Bytes(entry.FullName));
        return Verifier.Intact(scratch, manifest.RunId);
    }

    private void CheckEntries()
    {
        if (
            zip.Entries.Count > MostEntries
            || zip.Entries.Any(entry => entry.Length is < 0 or > MostBytesEach)
            || zip.Entries.Sum(entry => entry.Length) > MostBytes
        )
            throw TooLarge();
        foreach (
            var entry in zip.Entries.Where(entry =>
                !StoredNames.IsInside(entry.FullName.TrimEnd('/'))
                || (entry.ExternalAttributes >> 16 & 0xF000) == 0xA000
            )
        )
            throw Outside(entry.FullName);
        foreach (var same in zip.Entries.CountBy(entry => entry.FullName).Where(name => name.Value > 1))
            throw new PipelineException(
                path,
                $"it holds {Words.Quote(same.Key)} twice, so readers could disagree on what it says. Ask for a new export."
            );
    }

    /// <summary>No more is read than the entry declares, whatever it really holds.</summary>
    private byte[] Bytes(string name)
    {
        var entry = zip.GetEntry(name)
            ?? throw new PipelineException(
                path,
                $"it has no {Words.Quote(name)}, so it is no whole export of a run. Ask for a new export.",
                name == CrateLayout.Run + Store.ManifestFile ? ExitCode.BadInput : ExitCode.CheckFailed
            );
        if ((room -= entry.Length) < 0)
            throw TooLarge();
        var content = new byte[entry.Length];
        using var stream = entry.Open();
        stream.ReadExactly(content);
        return content;
    }

    private byte[] Checked(string name, string sha256) =>
        Bytes(name) is var content && Hashes.Of(content) == sha256
            ? content
            : throw new PipelineException(
                $"{path}, {name}",
                "this file has been altered: it does not match the manifest. Nothing was imported. Ask for a new export.",
                ExitCode.CheckFailed
            );

    private PipelineException Outside(string name) =>
        new(
            path,
            $"its entry {Words.Quote(name)} could lead outside the store. Nothing was imported. Ask for a new export."
        );

    private PipelineException TooLarge() =>
        new(
            path,
            $"it is past the limits of {Words.Count(MostEntries)} files, {Words.Count(MostBytesEach)} bytes each and {Words.Count(MostBytes)} in all, unpacked. Copy the store's folder instead."
        );
}
