using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Reporting;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands;

internal sealed class ValidateCommand()
    : PlanningCommand("validate", "Check a pipeline and its data, and report every error. Nothing is stored.")
{
    protected override ExitCode Execute(ParseResult arguments)
    {
        var plan = Plan(arguments);
        var findings = CheckedPreview(plan, null)
            .SelectMany(preview => preview.Findings.Select(finding => new StageFinding(preview.Stage.Id, finding)))
            .ToList();
        if (WantsJson(arguments))
        {
            Screen.Json(
                new
                {
                    Errors = Array.Empty<Problem>(),
                    Stages = plan.Stages.Select(stage => stage.Id),
                    Findings = findings,
                }
            );
            return ExitCode.Done;
        }

        Screen.Line($"{plan.Source.Shown} is valid: {Words.Count(plan.Stages.Count, "stage")}.");
        RunSummary.PrintFindings(findings);
        return ExitCode.Done;
    }
}
