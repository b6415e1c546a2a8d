using Pipeline.Engine.Manifests;
using Pipeline.Formats.Columnar;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Storage;

/// <summary>A store's layout, and all reading from it. It holds no absolute path that it depends on, so it can be moved.</summary>
internal sealed class Store(string root)
{
    public const string ManifestFile = "manifest.json";

    public string Root { get; } = Path.GetFullPath(root);

    public string RunsFolder => Path.Combine(Root, "runs");

    public string CacheFolder => Path.Combine(Root, "cache");

    public string ObjectsFolder => Path.Combine(Root, "objects");

    public string ScheduleFolder => Path.Combine(Root, "schedule");

    /// <summary>Files being written, and the locks of running runs.</summary>
    public string WorkFolder => Path.Combine(Root, "work");

    /// <summary>A writer passes this lock to begin, and <c>gc</c> holds it while it works.</summary>
    public string GatePath => Path.Combine(WorkFolder, "gate");

    public string RunFolder(string runId) => Path.Combine(RunsFolder, runId);

    public string ManifestPath(string runId) => Path.Combine(RunFolder(runId), ManifestFile);

    public string RunLockPath(string runId) => Path.Combine(WorkFolder, runId + ".lock");

    public string CachePath(string key) => Path.Combine(CacheFolder, key + ".json");

    public string CacheLockPath(string key) => Path.Combine(CacheFolder, key + ".lock");

    public string ObjectPath(string sha256) =>
        Hashes.IsHash(sha256)
            ? Path.Combine(ObjectsFolder, sha256[..2], sha256[2..])
            : throw new PipelineException(
                Root,
                $"{Sdk.Text.Words.Quote(sha256)} is not a hash. Check the run with 'pipeline verify'.",
                ExitCode.CheckFailed
            );

    /// <summary>Null if the object is missing or damaged.</summary>
    public byte[]? ReadObject(string sha256) =>
        ReadIfPresent(ObjectPath(sha256)) is { } bytes && Hashes.Of(bytes) == sha256 ? bytes : null;

    public Table ReadTable(string sha256) =>
        ParquetTableReader.Read(
            new MemoryStream(
                ReadObject(sha256)
                    ?? throw new PipelineException(
                        ObjectPath(sha256),
                        "this stored table is missing or damaged. Run its pipeline again to make it anew.",
                        ExitCode.CheckFailed
                    )
            ),
            isOurs: true
        );

    /// <summary>Null if the key is new, or its entry is damaged.</summary>
    public StageResult? ReadCache(string key) =>
        SealedJson.Read(CachePath(key), StoredJson.Default.CacheEntry) is { } entry && entry.Key == key
            ? entry.Result
            : null;

    private static byte[]? ReadIfPresent(string path) => File.Exists(path) ? File.ReadAllBytes(path) : null;
}
