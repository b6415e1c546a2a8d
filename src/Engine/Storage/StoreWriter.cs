using System.Globalization;
using System.Security.Cryptography;
using Pipeline.Engine.Manifests;

namespace Pipeline.Engine.Storage;

/// <summary>
/// One run's right to write to a store. Every file is written aside and then renamed, so it appears whole or not
/// at all, and a cache entry appears only after the objects that it names.
/// </summary>
internal sealed class StoreWriter : IDisposable
{
    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromMinutes(1);

    private readonly IDisposable runLock;
    private readonly string scratch;
    private int filesWritten;

    public StoreWriter(Store store, DateTimeOffset started)
    {
        Store = store;
        RunId =
            $"{started.UtcDateTime.ToString("yyyyMMdd-HHmmss-fff", CultureInfo.InvariantCulture)}-{RandomNumberGenerator.GetHexString(4, lowercase: true)}";
        scratch = Path.Combine(store.WorkFolder, RunId);
        runLock = Guarded(() =>
        {
            Directory.CreateDirectory(store.WorkFolder);
            Directory.CreateDirectory(Path.GetDirectoryName(store.CachePath(RunId))!);
            SweepAbandonedWork();
            using var gate = FileLock.Take(store.GatePath, () => { }, CancellationToken.None);
            var held = FileLock.TryTake(store.RunLockPath(RunId))
                ?? throw new IOException($"Another process holds the run {RunId}.");
            Directory.CreateDirectory(scratch);
            return held;
        });
    }

    public Store Store { get; }

    public string RunId { get; }

    /// <summary>Whether the run gets a folder of its own.</summary>
    public bool KeepsRun { get; init; } = true;

    /// <summary>Stores bytes under their hash, or mends a damaged copy.</summary>
    public void PutObject(string sha256, byte[] content)
    {
        if (Guarded(() => Store.ReadObject(sha256)) is null)
            Place(Store.ObjectPath(sha256), content);
    }

    public void PutCache(string key, StageResult result) =>
        Place(
            Store.CachePath(key),
            SealedJson.Seal(new CacheEntry(key, result, SealedJson.Blank), StoredJson.Default.CacheEntry)
        );

    /// <summary>A copy and never a link, so that editing it harms nothing else.</summary>
    public void PutInRun(string relativePath, byte[] content)
    {
        if (KeepsRun)
            Place(Path.Combine(Store.RunFolder(RunId), relativePath), content);
    }

    /// <summary>Adds another run's folder, which appears whole or not at all.</summary>
    public void PutRun(string runId, IEnumerable<KeyValuePair<string, byte[]>> files)
    {
        var aside = Path.Combine(scratch, "run");
        foreach (var (relativePath, content) in files)
            Place(Path.Combine(aside, relativePath), content);
        Directory.CreateDirectory(Store.RunsFolder);
        Directory.Move(aside, Store.RunFolder(runId));
    }

    /// <summary>Returns the sealed bytes. They are flushed to the disk, because unlike an object they cannot be made again.</summary>
    public byte[] PutManifest(Manifest manifest)
    {
        var bytes = SealedJson.Seal(manifest with { ManifestHash = SealedJson.Blank }, StoredJson.Default.Manifest);
        if (KeepsRun)
            Place(Store.ManifestPath(RunId), bytes, flush: manifest.Status != RunStatus.Running);
        return bytes;
    }

    /// <summary>Keeps two runs from computing the same thing at once.</summary>
    public IDisposable LockKey(string key, Action waiting, CancellationToken cancellation) =>
        Guarded(() => FileLock.Take(Store.CacheLockPath(key), waiting, cancellation));

    public void Dispose()
    {
        runLock.Dispose();
        RemoveWork(RunId);
    }

    public void Place(string path, byte[] content, bool flush = false) =>
        Guarded(() =>
        {
            var aside = Path.Combine(
                scratch,
                Interlocked.Increment(ref filesWritten).ToString(CultureInfo.InvariantCulture)
            );
            try
            {
                using (
                    var stream = new FileStream(
                        aside,
                        FileMode.CreateNew,
                        FileAccess.Write,
                        FileShare.None,
                        bufferSize: 0
                    )
                )
                {
                    stream.Write(content);
                    stream.Flush(flush);
                }

                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                File.Move(aside, path, overwrite: true);
            }
            catch (IOException)
            {
                // On a full disk this frees the room that the manifest needs.
                File.Delete(aside);
                throw;
            }

            return path;
        });

    private T Guarded<T>(Func<T> write)
    {
        try
        {
            return write();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            var remedy = IsDiskFull(fault)
                ? "the disk is full. Free some space"
                : $"cannot write to the store ({fault.Message}). Check the folder and its permissions";
            throw new PipelineException(
                Store.Root,
                $"{remedy}, or choose another --store, and run again. Finished stages will be reused.",
                ExitCode.StageFailed
            );
        }
    }

    /// <summary>ENOSPC, Linux's EDQUOT, and Windows' two codes.</summary>
    private static bool IsDiskFull(Exception fault) =>
        fault.HResult is 28 or 122 or unchecked((int)0x80070070) or unchecked((int)0x80070027);

    /// <summary>Removes what killed runs left. A young lock is spared, as its owner may be about to take it.</summary>
    private void SweepAbandonedWork()
    {
        foreach (
            var runId in Directory
                .GetFiles(Store.WorkFolder, "*.lock")
                .Select(path => Path.GetFileNameWithoutExtension(path))
        )
        {
            if (
                DateTime.UtcNow - File.GetLastWriteTimeUtc(Store.RunLockPath(runId)) > AbandonedAfter
                && !RunHistory.IsAlive(Store, runId)
            )
                RemoveWork(runId);
        }
    }

    private void RemoveWork(string runId)
    {
        try
        {
            if (new DirectoryInfo(Path.Combine(Store.WorkFolder, runId)) is { Exists: true } folder)
                folder.Delete(recursive: true);
            File.Delete(Store.RunLockPath(runId));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Another run is sweeping too, or a later one will.
        }
    }
}
