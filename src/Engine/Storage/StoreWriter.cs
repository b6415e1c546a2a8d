using System.Globalization;
using System.Security.Cryptography;
using Pipeline.Engine.Manifests;

namespace Pipeline.Engine.Storage;

/// <summary>
/// One run's right to write to a store, which many threads may share. Every file is written aside and then renamed, so
/// it appears whole or not at all. A cache entry must be put only after the objects that it names.
/// </summary>
internal sealed class StoreWriter : IDisposable
{
    /// <summary>Random digits tell apart the ids of runs that start in the same millisecond.</summary>
    private const int RandomDigitsInId = 4;

    // The codes for a lack of room: ENOSPC, Linux's EDQUOT, ERROR_DISK_FULL and ERROR_HANDLE_DISK_FULL.
    private const int NoSpace = 28;
    private const int OverQuotaOnLinux = 122;
    private const int DiskFullOnWindows = unchecked((int)0x80070070);
    private const int HandleDiskFullOnWindows = unchecked((int)0x80070027);

    /// <summary>A lock file younger than this is left alone, as its owner may be about to take the lock.</summary>
    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromMinutes(1);

    private readonly IDisposable runLock;
    private readonly string scratchFolder;
    private int filesWritten;

    /// <param name="tidies">Whether to remove first what killed runs have left behind.</param>
    /// <exception cref="PipelineException">The store cannot be written to.</exception>
    public StoreWriter(Store store, DateTimeOffset started, bool tidies = true)
    {
        Store = store;
        RunId = NewRunId(started);
        scratchFolder = store.ScratchFolder(RunId);
        try
        {
            runLock = Begin(tidies);
        }
        catch (Exception fault) when (IsFileFault(fault))
        {
            throw CannotWrite(fault);
        }
    }

    public Store Store { get; }

    public string RunId { get; }

    /// <summary>Whether the run gets a folder of its own. If not, it only adds objects and cache entries.</summary>
    public bool KeepsRun { get; init; } = true;

    /// <summary>How long to wait for a file that another program has open.</summary>
    public Patience Patience { get; init; } = Patience.Usual;

    /// <summary>Stores bytes under their hash, unless an intact copy is there already.</summary>
    public void PutObject(string sha256, byte[] content)
    {
        try
        {
            if (Store.ReadObject(sha256) is null)
                Place(Store.ObjectPath(sha256), content);
        }
        catch (Exception fault) when (IsFileFault(fault))
        {
            throw CannotWrite(fault);
        }
    }

    public void PutCache(string key, StageResult result)
    {
        var entry = new CacheEntry(key, result, SealedJson.Blank);
        Place(Store.CachePath(key), SealedJson.Seal(entry, StoredJson.Default.CacheEntry));
    }

    /// <summary>Writes a file in the run's folder. It is never a link, so editing it harms nothing else.</summary>
    public void PutInRun(string relativePath, byte[] content)
    {
        if (KeepsRun)
            Place(Path.Combine(Store.RunFolder(RunId), relativePath), content);
    }

    /// <summary>Adds a copy of another run's folder, which appears whole or not at all.</summary>
    /// <param name="relativePaths">The files of <paramref name="sourceFolder"/> to copy.</param>
    public void PutCopyOfRun(string runId, string sourceFolder, IEnumerable<string> relativePaths)
    {
        var aside = Path.Combine(scratchFolder, "run");
        foreach (var path in relativePaths)
            Place(Path.Combine(aside, path), Disk.ReadBytes(Path.Combine(sourceFolder, path)));
        Directory.CreateDirectory(Store.RunsFolder);
        Disk.MoveFolder(aside, Store.RunFolder(runId), Patience);
    }

    /// <summary>Seals the run's manifest and stores it. Returns the sealed bytes.</summary>
    public byte[] PutManifest(Manifest manifest)
    {
        var bytes = SealedJson.Seal(manifest with { ManifestHash = SealedJson.Blank }, StoredJson.Default.Manifest);

        // A final manifest is flushed to the disk because, unlike an object, it cannot be made again.
        if (KeepsRun)
            Place(Store.ManifestPath(RunId), bytes, flush: manifest.Status != RunStatus.Running);
        return bytes;
    }

    /// <summary>Takes the lock on a cache key, which keeps two runs from computing the same thing at once.</summary>
    public IDisposable LockKey(string key, Action waiting, CancellationToken cancellation)
    {
        try
        {
            return FileLock.Take(Store.CacheLockPath(key), waiting, cancellation);
        }
        catch (Exception fault) when (IsFileFault(fault))
        {
            throw CannotWrite(fault);
        }
    }

    /// <summary>Writes any file of the store, in place of any that is there.</summary>
    /// <param name="flush">Whether the bytes must reach the disk before the file appears.</param>
    public void Place(string path, byte[] content, bool flush = false)
    {
        try
        {
            WriteAsideAndRename(path, content, flush);
        }
        catch (Exception fault) when (IsFileFault(fault))
        {
            throw CannotWrite(fault);
        }
    }

    public void Dispose()
    {
        runLock.Dispose();
        RemoveWork(RunId);
    }

    /// <summary>An id starts with its time, so that ids sort in the order of their runs.</summary>
    private static string NewRunId(DateTimeOffset started)
    {
        var time = started.UtcDateTime.ToString("yyyyMMdd-HHmmss-fff", CultureInfo.InvariantCulture);
        var randomDigits = RandomNumberGenerator.GetHexString(RandomDigitsInId, lowercase: true);
        return $"{time}-{randomDigits}";
    }

    /// <summary>Makes the folders, and takes the lock that shows this run to be alive.</summary>
    private IDisposable Begin(bool tidies)
    {
        Directory.CreateDirectory(Store.WorkFolder);
        Directory.CreateDirectory(Store.CacheFolder);
        if (tidies)
            RemoveAbandonedWork();

        // A run must not begin while gc is deciding what no run needs.
        using var gate = FileLock.Take(Store.GatePath);
        var taken = RunLock.Take(Store, RunId);
        Directory.CreateDirectory(scratchFolder);
        return taken;
    }

    private void WriteAsideAndRename(string path, byte[] content, bool flush)
    {
        var fileNumber = Interlocked.Increment(ref filesWritten);
        var aside = Path.Combine(scratchFolder, fileNumber.ToString(CultureInfo.InvariantCulture));
        try
        {
            // On NFS, release 1 takes every run for dead, and removes this folder.
            Directory.CreateDirectory(scratchFolder);
            WriteNewFile(aside, content, flush);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            Disk.Replace(aside, path, Patience);
        }
        catch (IOException)
        {
            // On a full disk, this frees the room that the manifest needs.
            Disk.TryDelete(aside);
            throw;
        }
    }

    private static void WriteNewFile(string path, byte[] content, bool flush)
    {
        using var stream = Disk.Create(path);
        stream.Write(content);
        stream.Flush(flushToDisk: flush);
    }

    /// <summary>Removes what killed runs left behind.</summary>
    private void RemoveAbandonedWork()
    {
        foreach (var runId in Store.RunsWithLockFiles())
        {
            var age = DateTime.UtcNow - File.GetLastWriteTimeUtc(Store.RunLockPath(runId));
            if (age > AbandonedAfter && RunLock.Check(Store, runId) == Liveness.Gone)
                RemoveWork(runId);
        }
    }

    /// <summary>The lock's file stays for as long as any work does, so that a later run tries again.</summary>
    private void RemoveWork(string runId)
    {
        if (Disk.TryDeleteFolder(Store.ScratchFolder(runId)))
            Disk.TryDelete(Store.RunLockPath(runId));
    }

    private static bool IsFileFault(Exception fault) => fault is IOException or UnauthorizedAccessException;

    private PipelineException CannotWrite(Exception fault)
    {
        var isDiskFull = fault.HResult is NoSpace or OverQuotaOnLinux or DiskFullOnWindows or HandleDiskFullOnWindows;
        var causeAndRemedy = isDiskFull
            ? "the disk is full. Free some space"
            : $"cannot write to the store ({fault.Message}). Check the folder and its permissions";
        return new PipelineException(
            Store.Root,
            $"{causeAndRemedy}, or choose another --store, and run again. Finished stages will be reused.",
            ExitCode.StageFailed
        );
    }
}
