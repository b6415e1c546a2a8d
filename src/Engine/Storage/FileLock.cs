namespace Pipeline.Engine.Storage;

/// <summary>
/// The operating system's exclusive lock on a file. It is released when it is disposed, or when its process ends in
/// any way.
/// </summary>
internal static class FileLock
{
    // The codes by which each system says that a file is locked: ERROR_SHARING_VIOLATION, and EWOULDBLOCK.
    private const int HeldOnWindows = unchecked((int)0x80070020);
    private const int HeldOnLinux = 11;
    private const int HeldOnMacOS = 35;

    private static readonly TimeSpan PauseBetweenTries = TimeSpan.FromMilliseconds(50);

    /// <summary>Takes the lock, or returns null if someone else holds it.</summary>
    public static IDisposable? TryTake(string path, FileMode mode = FileMode.OpenOrCreate)
    {
        try
        {
            return new FileStream(path, mode, FileAccess.Read, FileShare.None);
        }
        catch (IOException fault) when (fault.HResult == HeldCode())
        {
            return null;
        }
    }

    /// <summary>Waits for the lock, however long that takes.</summary>
    public static IDisposable Take(string path) => Take(path, waiting: () => { }, CancellationToken.None);

    /// <param name="waiting">Called each time that the lock is found to be held.</param>
    public static IDisposable Take(string path, Action waiting, CancellationToken cancellation)
    {
        while (true)
        {
            var taken = TryTake(path);
            if (taken is not null)
                return taken;

            waiting();
            cancellation.WaitHandle.WaitOne(PauseBetweenTries);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private static int HeldCode()
    {
        if (OperatingSystem.IsWindows())
            return HeldOnWindows;
        return OperatingSystem.IsLinux() ? HeldOnLinux : HeldOnMacOS;
    }
}
