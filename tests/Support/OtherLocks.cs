using Pipeline.Engine.Storage;

namespace Pipeline.Tests.Support;

/// <summary>Makes file locks behave as they do on other file systems, by a library loaded in front of libc.</summary>
internal static class OtherLocks
{
    public const string SwitchedOff = "DOTNET_SYSTEM_IO_DISABLEFILELOCKING=1";

    /// <summary>NFS takes an fcntl lock for flock, and fcntl(2) refuses one that the file is not open for.</summary>
    public const string Nfs = """
        int access = fcntl(descriptor, F_GETFL) & O_ACCMODE;
        int needs_writing = (request & LOCK_EX) && access == O_RDONLY;
        int needs_reading = (request & LOCK_SH) && access == O_WRONLY;
        if (!needs_writing && !needs_reading)
            return syscall(SYS_flock, descriptor, request);
        errno = EBADF;
        return -1;
        """;

    /// <summary>Lustre without its option 'flock'.</summary>
    public const string Unsupported = "errno = ENOSYS; return -1;";

    public const string AlwaysGranted = "return 0;";

    private static readonly string[] Headers =
    [
        "errno.h",
        "fcntl.h",
        "string.h",
        "sys/file.h",
        "sys/syscall.h",
        "unistd.h",
    ];

    /// <summary>The variable that gives a process these locks. The test is skipped without a C compiler.</summary>
    /// <param name="body">The body of flock, in C.</param>
    public static string Variable(string body) =>
        Preload(NewFolder(), $"int flock(int descriptor, int request) {{ {body} }}");

    /// <summary>The variable for a machine whose locks no other sees, and whose table of mounts says so.</summary>
    public static string OfMachineWithNolock()
    {
        var folder = NewFolder();
        File.WriteAllLines($"{folder}/mounts", File.ReadLines("/proc/self/mountinfo").Select(line => $"{line},nolock"));
        return Preload(
            folder,
            $$"""
            int flock(int descriptor, int request) { {{AlwaysGranted}} }
            int open64(const char *path, int flags, int mode) {
                if (strcmp(path, "/proc/self/mountinfo") == 0)
                    path = "{{folder}}/mounts";
                return syscall(SYS_openat, AT_FDCWD, path, flags, mode);
            }
            """
        );
    }

    /// <summary>Makes each run in a store look an hour old. Clean-up knows a run's age only by its lock file.</summary>
    public static void Age(Store store)
    {
        foreach (var runId in store.RunsWithLockFiles())
            File.SetLastWriteTimeUtc(store.RunLockPath(runId), DateTime.UtcNow.AddHours(-1));
    }

    /// <summary>LD_PRELOAD cannot name a path that has a space in it, as a workspace's does.</summary>
    private static string NewFolder()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux can load a library in front of libc in this way.");
        var folder = Directory.CreateTempSubdirectory("locks").FullName;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Directory.Delete(folder, recursive: true);
        return folder;
    }

    private static string Preload(string folder, string functions)
    {
        var compiler = Tools.Find("cc");
        var includes = Headers.Select(header => $"#include <{header}>");
        File.WriteAllLines($"{folder}/flock.c", [.. includes, functions]);
        Command.Finish(new Command(folder).StartOther(compiler, "-shared", "-fPIC", "flock.c", "-oflock.so")).Expect(0);
        return $"LD_PRELOAD={folder}/flock.so";
    }
}
