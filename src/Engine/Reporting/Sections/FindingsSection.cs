using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting.Templating;

namespace Pipeline.Engine.Reporting.Sections;

/// <summary>The report's list of the errors of failed stages, and then of every stage's findings.</summary>
internal static class FindingsSection
{
    /// <summary>The code of a warning about the data themselves, such as that they are simulated.</summary>
    private const string DataCaveat = "data-caveat";

    private static readonly Template FindingsTemplate = Template.Load("findings.html");
    private static readonly Template ErrorTemplate = Template.Load("error.html");
    private static readonly Template FindingTemplate = Template.Load("finding.html");

    public static Html Render(Manifest manifest)
    {
        var errors = RunWords.Errors(manifest).Distinct().Select(Error);
        var findings = RunWords.Merged(RunWords.Findings(manifest)).Select(Finding);
        var all = errors.Concat(findings).ToList();
        var listed = all.Take(Report.MostItems).ToList();
        return FindingsTemplate.Render(
            new Fields
            {
                ["findings"] = PageParts.FoldedList(listed, Report.MostOpenItems, "finding"),
                ["is_cut_short"] = listed.Count < all.Count,
            }
        );
    }

    private static Html Error(string error) => ErrorTemplate.Render(new Fields { ["error"] = error });

    private static Html Finding(FindingRecord finding) =>
        FindingTemplate.Render(
            new Fields
            {
                ["severity"] = RunWords.Lower(finding.Severity),
                ["label"] = finding.Code == DataCaveat ? "Data caveat" : finding.Severity.ToString(),
                ["place"] = finding.Place,
                ["message"] = finding.Message,
                ["code"] = finding.Code,
            }
        );
}
