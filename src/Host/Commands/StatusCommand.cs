using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Previewing;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands;

internal sealed class StatusCommand()
    : PlanningCommand("status", "Say which stages a run would compute, and why. Nothing is stored.")
{
    protected override ExitCode Execute(ParseResult arguments)
    {
        var plan = Plan(arguments);
        var store = Store(arguments);
        var forecasts = RerunReasons.Of(plan, CheckedPreview(plan, store), store);
        if (WantsJson(arguments))
            Screen.Json(new { Stages = forecasts });
        else
            Screen.Grid(
                ["stage", "status", "why"],
                forecasts.Select(stage => new[] { stage.Id, Describe(stage.Outlook), string.Join("; ", stage.Reasons) })
            );
        return ExitCode.Done;
    }

    private static string Describe(Outlook outlook) =>
        outlook switch
        {
            Outlook.Cached => "cached",
            Outlook.Run => "will run",
            _ => "may run",
        };
}
