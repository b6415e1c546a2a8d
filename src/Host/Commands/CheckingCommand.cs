using System.CommandLine;
using Pipeline.Engine.Planning;

namespace Pipeline.Host.Commands;

/// <summary>
/// A command that looks at a pipeline and does not run it. Unasked, it fetches nothing and starts nothing.
/// </summary>
internal abstract class CheckingCommand : PlanningCommand
{
    private readonly ConsentOption consentOption = new(
        "Fetch any data that the store has no copy of, and ask each script's interpreter for its version."
    );

    protected CheckingCommand(string name, string description)
        : base(name, description) => Add(consentOption);

    protected Plan MakePlan(ParseResult arguments)
    {
        var request = ReadRequest(arguments);
        return PlannerFor(arguments, consentOption.IsGiven(arguments)).ToCheck(request, CancellationToken.None);
    }
}
