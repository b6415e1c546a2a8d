using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Cluster;
using Pipeline.Host.Plugins;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands;

/// <summary><c>pipeline job</c>, which a cluster's node runs. It is not for users.</summary>
internal sealed class JobCommand : PipelineCommand
{
    public const string Word = "job";

    private readonly Argument<string> orderArgument = new("ORDER");
    private readonly ConsentOption consentOption = new("Let the job run a script.");

    public JobCommand()
        : base(Word, "Do one job of a run on a cluster.")
    {
        Hidden = true;
        Add(orderArgument);
        Add(consentOption);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var order = arguments.GetRequiredValue(orderArgument);
        var answer = Job.Work(
            order,
            OpenStore(arguments),
            LoadCatalog(arguments),
            CodeIdentity.OfProgram(),
            consentOption.IsGiven(arguments)
        );
        Screen.Errors(answer.Problems);

        // The answer tells how the stage ended. Any other exit code would have the job sent again.
        return ExitCode.Done;
    }
}
