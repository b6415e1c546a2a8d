using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting.Templating;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting.Sections;

/// <summary>The top of the report: what the reported stages concluded, and any reason not to rely on it.</summary>
internal static class AnswerSection
{
    private static readonly Template AnswerTemplate = Template.Load("answer.html");
    private static readonly Template StatementsTemplate = Template.Load("statements.html");

    public static Html Render(Manifest manifest, FindingList findings)
    {
        var answering = manifest.Reported.Where(stage => stage.Conclusion?.Statements.Count > 0).ToList();
        var doubts = findings.Doubts;
        return AnswerTemplate.Render(
            new Fields
            {
                ["is_unsuccessful"] = manifest.Status != RunStatus.Succeeded || manifest.Standing == Standing.Failed,
                ["ending"] = RunWords.Ending(manifest),
                ["alerts"] = PageParts.Alerts(manifest.Reassessment?.Alerts ?? []),
                ["answers"] = Answers(answering),
                ["has_no_answer"] = answering.Count == 0,
                ["outside_promise"] = ExternalWords.OutsidePromise(manifest),
                ["has_doubts"] = doubts > 0,
                ["reasons"] = Words.Count(doubts, "reason"),
            }
        );
    }

    /// <summary>What a stage concluded, in words.</summary>
    /// <param name="isNamed">Whether the stage's id is put above them.</param>
    public static Html Statements(StageRecord stage, bool isNamed) =>
        StatementsTemplate.Render(
            new Fields
            {
                ["heading"] = isNamed ? stage.Id : null,
                ["standing"] = stage.IsTally ? Html.None : PageParts.Badge(stage.Standing),
                ["is_withheld"] = stage.IsWithheld,
                ["statements"] = stage.Conclusion?.Statements ?? [],
            }
        );

    private static Html Answers(List<StageRecord> answering)
    {
        // Two instances of one stage, or two stages of one kind, word their answers alike and must be told apart.
        var repeatsName = answering.DistinctBy(stage => stage.Name).Count() < answering.Count;
        var repeatsKind = answering.DistinctBy(stage => stage.Uses).Count() < answering.Count;
        var isNamed = repeatsName || repeatsKind;

        // A region's own tally leads its groups' answers.
        var talliesFirst = answering.Where(stage => stage.IsTally).Concat(answering.Where(stage => !stage.IsTally));
        var answers = talliesFirst.Take(Report.MostItems).Select(stage => Statements(stage, isNamed)).ToList();
        return PageParts.FoldedList(answers, Report.MostOpenItems, "answer");
    }
}
