namespace Pipeline.Engine.Storage;

/// <summary>
/// Finds shared file systems that Linux has mounted so that other machines do not see this one's locks. No trial on one
/// machine can show that.
/// </summary>
internal static class Mounts
{
    private const string MountTable = "/proc/self/mountinfo";
    private const string MountIdLabel = "mnt_id:";

    /// <summary>
    /// The options of NFS, Lustre, SMB, and GFS2 or OCFS2 that have this effect, and then the types that have it
    /// anyway. BeeGFS can be set to share its locks, but does not by default.
    /// </summary>
    private static readonly string[] SignsOfLocalLocks =
    [
        "nolock",
        "local_lock=all",
        "local_lock=flock",
        "localflock",
        "noflock",
        "nobrl",
        "localflocks",
        "fuse.sshfs",
        "gpfs",
        "beegfs",
    ];

    public static bool KeepLocksLocal(FileStream file)
    {
        var descriptorFile = $"/proc/self/fdinfo/{file.SafeFileHandle.DangerousGetHandle()}";
        if (!OperatingSystem.IsLinux() || !File.Exists(descriptorFile))
            return false;

        try
        {
            return KeepLocksLocal(Disk.ReadLines(descriptorFile), Disk.ReadLines(MountTable));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // A confined process may be kept from reading /proc, and must still be able to run.
            return false;
        }
    }

    /// <param name="descriptor">The lines of an open file's entry in /proc/self/fdinfo.</param>
    /// <param name="mountTable">Each line has a mount's id, and after " - " its type, source and options.</param>
    public static bool KeepLocksLocal(IEnumerable<string> descriptor, IEnumerable<string> mountTable)
    {
        var idLine = descriptor.FirstOrDefault(line => line.StartsWith(MountIdLabel, StringComparison.Ordinal));
        if (idLine is null)
            return false;

        var id = idLine[MountIdLabel.Length..].Trim();
        var mount = mountTable.FirstOrDefault(line => line.StartsWith($"{id} ", StringComparison.Ordinal)) ?? "";
        if (mount.Split(" - ").Last().Split(' ') is not [var type, .., var options])
            return false;

        return SignsOfLocalLocks.Contains(type) || options.Split(',').Any(SignsOfLocalLocks.Contains);
    }
}
