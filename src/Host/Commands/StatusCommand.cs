using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Previewing;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands;

/// <summary><c>pipeline status</c>, which sets a plan beside the cache.</summary>
internal sealed class StatusCommand()
    : CheckingCommand("status", "Say which stages a run would compute, and why. Nothing is stored.")
{
    protected override ExitCode Execute(ParseResult arguments)
    {
        var plan = MakePlan(arguments);
        var store = OpenStore(arguments);
        LastFinished.AssumeSameInterpreters(plan, store);
        var forecasts = RerunReasons.Of(plan, CheckedPreview(plan, store), store);
        if (WantsJson(arguments))
            Screen.Json(new { Stages = forecasts });
        else
            Print(forecasts);
        return ExitCode.Done;
    }

    private static void Print(IReadOnlyList<StageForecast> forecasts)
    {
        var grid = TextGrid.OfText("stage", "status", "why");
        foreach (var stage in forecasts)
            grid.AddRow(stage.Id, Describe(stage.Outlook), string.Join("; ", stage.Reasons));
        grid.Print();
    }

    private static string Describe(Outlook outlook) =>
        outlook switch
        {
            Outlook.Cached => "cached",
            Outlook.Run => "will run",
            _ => "may run",
        };
}
