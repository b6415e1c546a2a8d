namespace Pipeline.Engine.Storage;

/// <summary>
/// Finds shared file systems that Linux has mounted so that each machine sees only its own locks. No trial on one
/// machine can show that.
/// </summary>
internal static class Mounts
{
    private const string MountTable = "/proc/self/mountinfo";
    private const string MountIdLabel = "mnt_id:";

    /// <summary>The options of NFS, Lustre, SMB, and GFS2 or OCFS2 that have this effect, and SSHFS's type.</summary>
    private static readonly string[] SignsOfLocalLocks =
    [
        "nolock",
        "local_lock=all",
        "local_lock=flock",
        "localflock",
        "nobrl",
        "localflocks",
        "fuse.sshfs",
    ];

    public static bool KeepLocksLocal(FileStream file)
    {
        var descriptorFile = $"/proc/self/fdinfo/{file.SafeFileHandle.DangerousGetHandle()}";
        if (!OperatingSystem.IsLinux() || !File.Exists(descriptorFile))
            return false;

        return KeepLocksLocal(Disk.ReadLines(descriptorFile), Disk.ReadLines(MountTable));
    }

    /// <param name="descriptor">The lines of an open file's entry in /proc/self/fdinfo.</param>
    /// <param name="mountTable">Each line starts with a mount's id. After " - " come its type and its options.</param>
    public static bool KeepLocksLocal(IEnumerable<string> descriptor, IEnumerable<string> mountTable)
    {
        var idLine = descriptor.FirstOrDefault(line => line.StartsWith(MountIdLabel, StringComparison.Ordinal));
        if (idLine is null)
            return false;

        var id = idLine[MountIdLabel.Length..].Trim();
        var mount = mountTable.FirstOrDefault(line => line.StartsWith($"{id} ", StringComparison.Ordinal)) ?? "";
        var typeAndOptions = mount.Split(" - ").Last().Split(' ', ',');
        return typeAndOptions.Any(SignsOfLocalLocks.Contains);
    }
}
