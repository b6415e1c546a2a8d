namespace Pipeline.Engine.Storage;

/// <summary>
/// The operating system's exclusive lock on a file. It is released when it is disposed, or when its process ends in
/// any way.
/// </summary>
/// <remarks>
/// On Unix, .NET calls flock: exclusively for <see cref="FileShare.None"/>, and shared otherwise. It ignores every
/// error but "held", so a file may open with no lock at all. <see cref="Excludes"/> finds that out. NFS grants an
/// exclusive lock only on a file that is open for writing, and a shared one only on a file that is open for reading.
/// </remarks>
internal static class FileLock
{
    // The codes by which each system says that a file is locked: ERROR_SHARING_VIOLATION, and EWOULDBLOCK.
    private const int HeldOnWindows = unchecked((int)0x80070020);
    private const int HeldOnLinux = 11;
    private const int HeldOnMacOS = 35;

    /// <summary>EROFS, on Linux and macOS.</summary>
    private const int ReadOnlyFileSystem = 30;

    private static readonly TimeSpan PauseBetweenTries = TimeSpan.FromMilliseconds(50);

    /// <summary>Whether .NET has been told to take no locks. It cannot be told so on Windows.</summary>
    public static bool IsSwitchedOff
    {
        get
        {
            if (OperatingSystem.IsWindows())
                return false;

            var variable = Environment.GetEnvironmentVariable("DOTNET_SYSTEM_IO_DISABLEFILELOCKING");
            if (variable == "1" || string.Equals(variable, "true", StringComparison.OrdinalIgnoreCase))
                return true;
            return AppContext.TryGetSwitch("System.IO.DisableFileLocking", out var isOff) && isOff;
        }
    }

    /// <summary>Whether a file could not be opened because someone else has it.</summary>
    public static bool IsHeld(Exception fault) => fault is IOException && fault.HResult == HeldCode();

    /// <summary>Takes the lock, or returns null if someone else holds it. Writes are not buffered.</summary>
    public static FileStream? TryTake(string path) => TryExclusive(path, FileMode.OpenOrCreate, FileAccess.ReadWrite);

    /// <summary>Gives a virus scanner a moment to close the file, since on Windows it looks like the holder.</summary>
    public static FileStream? TryTakeSoon(string path)
    {
        using var limit = new CancellationTokenSource(Patience.Brief.Limit);
        try
        {
            return Take(path, waiting: () => { }, limit.Token);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>Opens a lock's file for reading, as many may at once. Null if someone holds the lock.</summary>
    public static FileStream? TryShare(string path) =>
        TryOpen(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    /// <summary>Whether locks work on a file: while it is open here, nobody on any machine can take its lock.</summary>
    /// <param name="access">How the one who is to be kept out opens the file.</param>
    public static bool Excludes(FileStream open, FileAccess access)
    {
        using var intruder = TryExclusive(open.Name, FileMode.Open, access);
        return intruder is null && !Mounts.KeepLocksLocal(open);
    }

    /// <summary>Waits for the lock, however long that takes.</summary>
    public static FileStream Take(string path) => Take(path, waiting: () => { }, CancellationToken.None);

    /// <param name="waiting">Called each time that the lock is found to be held.</param>
    public static FileStream Take(string path, Action waiting, CancellationToken cancellation)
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

    private static FileStream? TryExclusive(string path, FileMode mode, FileAccess access)
    {
        try
        {
            return TryOpen(path, mode, access, FileShare.None);
        }
        catch (Exception fault) when (IsWriteProtected(fault) && File.Exists(path))
        {
            // The file may be a colleague's. Except on NFS, the right to read it is enough.
            return TryOpen(path, FileMode.Open, FileAccess.Read, FileShare.None);
        }
    }

    private static FileStream? TryOpen(string path, FileMode mode, FileAccess access, FileShare share)
    {
        try
        {
#pragma warning disable RS0030 // Here a held file is the answer, and not something to wait for.
            return new FileStream(path, mode, access, share, bufferSize: 0);
#pragma warning restore RS0030
        }
        catch (IOException fault) when (IsHeld(fault))
        {
            return null;
        }
    }

    private static bool IsWriteProtected(Exception fault) =>
        fault is UnauthorizedAccessException or IOException { HResult: ReadOnlyFileSystem };

    private static int HeldCode()
    {
        if (OperatingSystem.IsWindows())
            return HeldOnWindows;
        return OperatingSystem.IsLinux() ? HeldOnLinux : HeldOnMacOS;
    }
}
