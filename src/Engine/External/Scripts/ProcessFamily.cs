using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.External.Scripts;

/// <summary>
/// A process and all that it starts, which are ended together. A worker whose parent has exited is in nobody's tree, so
/// on Linux the family is known by a variable that its members inherit, and on Windows by a job object.
/// </summary>
internal sealed class ProcessFamily : IDisposable
{
    private const string MarkVariable = "PIPELINE_SCRIPT_ID";

    /// <summary>
    /// ETXTBSY: another thread's child has, for an instant, inherited the program's file open for writing.
    /// </summary>
    private const int FileIsBusyOnUnix = 26;
    private const int MostAttempts = 20;
    private static readonly TimeSpan PauseBetweenAttempts = TimeSpan.FromMilliseconds(50);

    private readonly string mark = Guid.NewGuid().ToString("N");
    private readonly SafeFileHandle? job;

    /// <exception cref="Win32Exception">The program cannot be started.</exception>
    public ProcessFamily(ProcessStartInfo command)
    {
        command.Environment[MarkVariable] = mark;
        Head = Start(command);
        if (!OperatingSystem.IsWindows())
            return;

        job = CreateJobObjectW(attributes: 0, name: 0);
        AssignProcessToJobObject(job, Head.SafeHandle);
    }

    /// <summary>The process that was started.</summary>
    public Process Head { get; }

    /// <summary>Ends every member that still runs.</summary>
    public void End()
    {
        if (!Head.HasExited)
            Kill(() => Head.Kill(entireProcessTree: true));
        if (job is not null)
            TerminateJobObject(job, exitCode: 1);
        if (OperatingSystem.IsLinux())
            EndMarked();
    }

    public void Dispose()
    {
        job?.Dispose();
        Head.Dispose();
    }

    private static Process Start(ProcessStartInfo command)
    {
        for (var attempts = 1; ; attempts++)
        {
            try
            {
                return Process.Start(command)!;
            }
            catch (Win32Exception fault) when (fault.NativeErrorCode == FileIsBusyOnUnix && attempts < MostAttempts)
            {
                Thread.Sleep(PauseBetweenAttempts);
            }
        }
    }

    private static void Kill(Action kill)
    {
        try
        {
            kill();
        }
        catch (Exception fault) when (fault is SystemException or AggregateException)
        {
            // It has just ended by itself, or is no longer ours to end.
        }
    }

    /// <summary>
    /// A member may start another while it is being ended, so the search is repeated until it finds none.
    /// </summary>
    private void EndMarked()
    {
        for (var search = 0; search < MostAttempts; search++)
        {
            var members = Directory.GetDirectories("/proc").Select(IdIfMarked).OfType<int>().ToList();
            if (members.Count == 0)
                return;

            foreach (var id in members)
                Kill(() => Process.GetProcessById(id).Kill());
        }
    }

    private int? IdIfMarked(string processFolder)
    {
        if (!int.TryParse(Path.GetFileName(processFolder), CultureInfo.InvariantCulture, out var id))
            return null;

        try
        {
            using var environment = new MemoryStream();
            using (var file = Disk.OpenRead(Path.Combine(processFolder, "environ")))
                file.CopyTo(environment);
            return environment.ToArray().AsSpan().IndexOf(Encoding.ASCII.GetBytes(mark)) >= 0 ? id : null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The process has ended, or is another user's.
            return null;
        }
    }

    [DllImport("kernel32.dll")]
    private static extern SafeFileHandle CreateJobObjectW(nint attributes, nint name);

    [DllImport("kernel32.dll")]
    private static extern bool AssignProcessToJobObject(SafeFileHandle job, SafeProcessHandle process);

    [DllImport("kernel32.dll")]
    private static extern bool TerminateJobObject(SafeFileHandle job, uint exitCode);
}
