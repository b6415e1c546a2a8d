using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Previewing;
using Pipeline.Engine.Reporting;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands;

/// <summary><c>pipeline validate</c>, which makes the checks that come before a run's long stages.</summary>
internal sealed class ValidateCommand()
    : PlanningCommand("validate", "Check a pipeline and its data, and report every error. Nothing is stored.")
{
    protected override ExitCode Execute(ParseResult arguments)
    {
        var plan = MakePlan(arguments);
        var findings = CheckedPreview(plan, store: null).SelectMany(FindingsOf).ToList();
        if (WantsJson(arguments))
        {
            var json = new
            {
                Errors = Array.Empty<Problem>(),
                Stages = plan.Stages.Select(stage => stage.Id),
                Findings = findings,
            };
            Screen.Json(json);
            return ExitCode.Done;
        }

        Screen.Line($"{plan.Source.Shown} is valid: {Words.Count(plan.Stages.Count, "stage")}.");
        FindingsView.Print("Findings", FindingList.Ranked(findings));
        return ExitCode.Done;
    }

    private static IEnumerable<StageFinding> FindingsOf(StagePreview preview) =>
        preview.Findings.Select(finding => new StageFinding(preview.Stage.Id, finding));
}
