using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Cluster;
using Pipeline.Engine.Running;

namespace Pipeline.Host.Commands;

/// <summary>The options that say where stages run.</summary>
internal sealed class ExecutionOptions
{
    private readonly ThreadsOption threads = new();
    private readonly Option<string> executor = new("--executor")
    {
        Description = "Where long stages run.",
        DefaultValueFactory = _ => "local",
    };
    private readonly Option<int> jobs = new("--max-jobs")
    {
        Description = "The most Slurm jobs to have queued or running.",
        HelpName = "N",
        DefaultValueFactory = _ => 200,
    };

    public ExecutionOptions(Command command)
    {
        command.Add(threads);
        command.Add(executor.AcceptOnlyFromAmong("local", "slurm"));
        command.Add(jobs);
    }

    /// <param name="shared">The arguments that a node needs too.</param>
    public RunOptions Read(ParseResult arguments, IEnumerable<string> shared)
    {
        var options = new RunOptions(threads.Count(arguments));
        if (arguments.GetValue(executor) != "slurm")
            return options;
        if (arguments.GetValue(jobs) < 1)
            throw new PipelineException("--max-jobs", "give a whole number from 1.");

        SlurmCommands.Require();
        var process = Environment.ProcessPath!;
        string[] program =
            Path.GetFileNameWithoutExtension(process) == "dotnet"
                ? [process, typeof(ExecutionOptions).Assembly.Location]
                : [process];
        return options with
        {
            Slurm = new SlurmOptions([.. program, JobCommand.Word, .. shared], arguments.GetValue(jobs)),
        };
    }
}
