using System.Diagnostics;
using Pipeline.Engine.External;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Cluster;

/// <summary>What sbatch said to an array of jobs.</summary>
/// <param name="Fault">Why the array was refused, or null if it was accepted.</param>
internal sealed record Submission(string ArrayId, string? Fault);

/// <summary>
/// Calls sbatch, squeue and scancel for the jobs of one name. Their arguments never pass through a shell.
/// </summary>
internal sealed class SlurmCommands(string jobName)
{
    public string JobName => jobName;

    /// <exception cref="PipelineException">This machine cannot submit jobs.</exception>
    public static void Require()
    {
        var fault = Call("sbatch", ["--version"]).Fault;
        if (fault is null)
            return;

        throw new PipelineException(
            "--executor slurm",
            $"sbatch does not run here ({fault}). Run this on a login node of the cluster, or leave the option out."
        );
    }

    /// <summary>Submits an array whose tasks count from 0. The script must write its own log.</summary>
    /// <param name="folder">The jobs' working folder.</param>
    public Submission Submit(string script, int tasks, Resources resources, string folder)
    {
        string[] arguments =
        [
            "--parsable",
            $"--job-name={jobName}",
            $"--array=0-{tasks - 1}",
            $"--chdir={folder}",
            "--output=/dev/null",
            "--nodes=1",
            "--no-requeue",
            .. resources.SbatchFlags(),
        ];
        var reply = Call("sbatch", arguments, script);

        // The last line is the id, which may be followed by a semicolon and the cluster's name.
        var lastLine = reply.Output.Trim().Split('\n').Last();
        var arrayId = lastLine.Split(';').First();
        if (reply.Fault is not null)
            return new Submission(arrayId, reply.Fault);

        var isId = arrayId.Length > 0 && arrayId.All(char.IsAsciiDigit);
        return new Submission(arrayId, isId ? null : $"it answered {Words.Quote(reply.Output)}");
    }

    /// <summary>Slurm lists a job for some minutes after it has ended, so its accounting is not needed.</summary>
    public JobListing ListJobs()
    {
        const string idStateReasonAndPartitions = "--format=%i|%T|%r|%P";
        var reply = Call(
            "squeue",
            ["--noheader", "--all", "--array", "--states=all", $"--name={jobName}", idStateReasonAndPartitions]
        );
        var statusById = new Dictionary<string, JobStatus>();
        foreach (var line in reply.Output.Split('\n'))
        {
            var cells = line.Trim().Split('|');
            if (cells is [var id, var state, var reason, .. var partitions])
                statusById.TryAdd(id, new JobStatus(state, reason, partitions.LastOrDefault("")));
        }

        return new JobListing(statusById, reply.Fault);
    }

    /// <summary>Cancels all the jobs. Returns why that failed, or null if it did not.</summary>
    public string? Cancel() => Call("scancel", [$"--name={jobName}"]).Fault;

    /// <summary>Cancels some of the jobs. Returns why that failed, or null if it did not.</summary>
    public static string? Cancel(IEnumerable<string> jobIds) => Call("scancel", [.. jobIds]).Fault;

    private static Reply Call(string program, string[] arguments, string input = "") =>
        QuickCommand.Call(StartInfo(program, arguments), input);

    private static ProcessStartInfo StartInfo(string program, string[] arguments)
    {
        var startInfo = new ProcessStartInfo(program, arguments);

        // A user's own filters would hide our jobs, which would then seem lost.
        var filters = startInfo.Environment.Keys.Where(IsJobFilter).ToList();
        foreach (var variable in filters)
            startInfo.Environment.Remove(variable);
        return startInfo;
    }

    private static bool IsJobFilter(string variable) =>
        variable.StartsWith("SQUEUE_", StringComparison.Ordinal)
        || variable.StartsWith("SCANCEL_", StringComparison.Ordinal);
}
