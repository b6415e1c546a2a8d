using System.Diagnostics;
using System.Text;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Cluster;

/// <summary>sbatch, squeue and scancel, for the jobs of one name. Arguments never pass through a shell.</summary>
internal sealed class SlurmCommands(string jobName)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static void Require()
    {
        if (Call("sbatch", ["--version"]).Fault is { } fault)
            throw new PipelineException(
                "--executor slurm",
                $"sbatch does not run here ({fault}). Run this on a login node of the cluster, or leave the option out."
            );
    }

    /// <summary>A word that a POSIX shell takes as it is.</summary>
    public static string Quoted(string word) => $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    /// <summary>Submits an array, and gives its id. The script must write its own log, because Slurm reads '%' and '\' anywhere in a log's path as patterns.</summary>
    public (string Id, string? Fault) Submit(string script, int tasks, Resources resources, string folder)
    {
        var (output, fault) = Call(
            "sbatch",
            [
                "--parsable",
                $"--job-name={jobName}",
                $"--array=0-{tasks - 1}",
                $"--chdir={folder}",
                "--output=/dev/null",
                "--nodes=1",
                "--no-requeue",
                .. resources.Flags(),
            ],
            script
        );
        var id = output.Trim().Split('\n')[^1].Split(';')[0];
        return (
            id,
            fault ?? (id.Length > 0 && id.All(char.IsAsciiDigit) ? null : $"it answered {Words.Quote(output)}")
        );
    }

    /// <summary>Each task's state and reason by its id, such as 12_3. Slurm remembers ended jobs for some minutes, so accounting is not needed.</summary>
    public (Dictionary<string, (string State, string Reason)> Tasks, string? Fault) States()
    {
        var (output, fault) = Call(
            "squeue",
            ["--noheader", "--all", "--array", "--states=all", $"--name={jobName}", "--format=%i|%T|%r"]
        );
        return (
            output
                .Split('\n')
                .Select(line => line.Trim().Split('|'))
                .Where(cells => cells.Length == 3)
                .DistinctBy(cells => cells[0])
                .ToDictionary(cells => cells[0], cells => (cells[1], cells[2])),
            fault
        );
    }

    public string? Cancel() => Call("scancel", [$"--name={jobName}"]).Fault;

    private static (string Output, string? Fault) Call(string program, string[] arguments, string input = "")
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A user's own filters would hide our jobs, which would then seem lost.
        foreach (
            var name in start
                .Environment.Keys.Where(name =>
                    name.StartsWith("SQUEUE_", StringComparison.Ordinal)
                    || name.StartsWith("SCANCEL_", StringComparison.Ordinal)
                )
                .ToList()
        )
            start.Environment.Remove(name);
        try
        {
            using var process = Process.Start(start)!;
            var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            Feed(process, input);
            if (process.WaitForExit(Patience))
                return (
                    output.Result,
                    process.ExitCode == 0 ? null
                    : errors.Result.Trim().ReplaceLineEndings(" ") is { Length: > 0 } said ? said
                    : $"exit code {process.ExitCode}"
                );
            process.Kill();
            return ("", $"{program} timed out");
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return ("", $"{program} is not on the PATH");
        }
    }

    private static void Feed(Process process, string input)
    {
        try
        {
            using var stream = process.StandardInput.BaseStream;
            stream.Write(Encoding.UTF8.GetBytes(input));
        }
        catch (IOException)
        {
            // It has exited already, and its own message says why.
        }
    }
}
