namespace Pipeline.Engine.Storage;

/// <summary>What a run's lock says of its process.</summary>
internal enum Liveness
{
    Alive,
    Gone,

    /// <summary>The lock is free, but would be even if the process were alive. Its work must be left alone.</summary>
    Unknown,
}

/// <summary>
/// The lock by which a run shows that it is alive. A free lock proves that the run has gone only if the run can be
/// known to have held it, so the file says how its owner took it.
/// </summary>
internal static class RunLock
{
    // The marks. Release 1 left the file empty, and took its lock on a file that was open only for reading.
    private const int Locked = 'L';
    private const int NotLocked = 'N';
    private const int OfRelease1 = -1;

    /// <exception cref="IOException">The lock's file cannot be made.</exception>
    public static IDisposable Take(Store store, string runId)
    {
        var taken = FileLock.TryTake(store.RunLockPath(runId))
            ?? throw new IOException($"Another process holds the run {runId}.");
        try
        {
            // Another machine may mount the same store with locks that work, and would find this one free.
            var isHidden = FileLock.IsSwitchedOff || Mounts.KeepLocksLocal(taken);
            taken.WriteByte((byte)(isHidden ? NotLocked : Locked));
            return taken;
        }
        catch (IOException)
        {
            taken.Dispose();
            throw;
        }
    }

    /// <summary>This changes nothing, and so works in a store that may only be read.</summary>
    public static Liveness Check(Store store, string runId)
    {
        var path = store.RunLockPath(runId);
        if (!File.Exists(path))
            return Liveness.Gone;

        try
        {
            using var shared = FileLock.TryShare(path);
            if (shared is null)
                return Liveness.Alive;
            return OwnerWouldBeSeen(shared) ? Liveness.Gone : Liveness.Unknown;
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            return Liveness.Gone;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return Liveness.Unknown;
        }
    }

    private static bool OwnerWouldBeSeen(FileStream shared) =>
        shared.ReadByte() switch
        {
            Locked => FileLock.Excludes(shared, FileAccess.ReadWrite),
            OfRelease1 => FileLock.Excludes(shared, FileAccess.Read),
            _ => false,
        };
}
