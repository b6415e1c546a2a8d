using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Cluster;
using Pipeline.Host.Plugins;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands;

/// <summary>What a cluster's node runs. It is not for users.</summary>
internal sealed class JobCommand : PipelineCommand
{
    public const string Word = "job";

    private readonly Argument<string> order = new("ORDER");

    public JobCommand()
        : base(Word, "Do one job of a run on a cluster.")
    {
        Hidden = true;
        Add(order);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var answer = Job.Work(
            arguments.GetRequiredValue(order),
            Store(arguments),
            Catalog(arguments),
            CodeIdentity.OfProgram()
        );
        foreach (var problem in answer.Problems)
            Screen.Error(problem.ToString());

        // The answer tells how the stage ended. A job that fails is one to be sent again.
        return ExitCode.Done;
    }
}
