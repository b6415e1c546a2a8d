namespace Pipeline.Engine.Storage;

/// <summary>How long to keep trying a file that another program has open.</summary>
internal sealed record Patience(TimeSpan Limit)
{
    // ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION, ERROR_LOCK_VIOLATION, ERROR_DIR_NOT_EMPTY, ERROR_DELETE_PENDING and
    // ERROR_USER_MAPPED_FILE. A deleted file stays in its folder until the last program closes it.
    private const int DeniedOnWindows = unchecked((int)0x80070005);
    private const int OpenOnWindows = unchecked((int)0x80070020);
    private const int LockedOnWindows = unchecked((int)0x80070021);
    private const int NotEmptyOnWindows = unchecked((int)0x80070091);
    private const int BeingDeletedOnWindows = unchecked((int)0x8007012F);
    private const int MappedOnWindows = unchecked((int)0x800704C8);

    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(160);

    /// <summary>Outlasts a virus scanner or a backup, but not a person who has the file on their screen.</summary>
    public static Patience Usual { get; } = new(TimeSpan.FromSeconds(10));

    /// <summary>For work that can be left for later, such as tidying up.</summary>
    public static Patience Brief { get; } = new(TimeSpan.FromSeconds(1));

    public Action<TimeSpan> Sleep { get; init; } = Thread.Sleep;

    /// <summary>Repeats an attempt for as long as it fails because a file is held, up to the limit.</summary>
    /// <param name="path">The file to name in the message.</param>
    /// <exception cref="FileHeldException">The file is still held.</exception>
    public T Outlast<T>(string path, Func<T> attempt)
    {
        var waited = TimeSpan.Zero;
        var pause = FirstPause;
        while (true)
        {
            try
            {
                return attempt();
            }
            catch (Exception fault) when (IsHold(fault))
            {
                if (waited >= Limit)
                    throw new FileHeldException(path, mayBeForbidden: fault.HResult == DeniedOnWindows);
            }

            Sleep(pause);
            waited += pause;
            if (pause < LongestPause)
                pause *= 2;
        }
    }

    /// <inheritdoc cref="Outlast{T}"/>
    public void Outlast(string path, Action attempt) => Outlast<object?>(path, () =>
        {
            attempt();
            return null;
        });

    private static bool IsHold(Exception fault)
    {
        // .NET gives Windows' code to a lack of permission on every system, but elsewhere that never passes.
        if (fault.HResult == DeniedOnWindows)
            return OperatingSystem.IsWindows();
        if (FileLock.IsHeld(fault))
            return true;

        return fault.HResult
            is OpenOnWindows
                or LockedOnWindows
                or NotEmptyOnWindows
                or BeingDeletedOnWindows
                or MappedOnWindows;
    }
}
