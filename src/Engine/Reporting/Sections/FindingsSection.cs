using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting.Templating;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting.Sections;

/// <summary>The report's list of the errors of failed stages, and then of the findings.</summary>
internal static class FindingsSection
{
    /// <summary>The code of a warning about the data themselves, such as that they are simulated.</summary>
    private const string DataCaveat = "data-caveat";

    /// <summary>The most findings folded under one that has the same cause. The manifest has them all.</summary>
    private const int MostAlike = 200;

    private static readonly Template FindingsTemplate = Template.Load("findings.html");
    private static readonly Template ErrorTemplate = Template.Load("error.html");
    private static readonly Template FindingTemplate = Template.Load("finding.html");

    public static Html Render(Manifest manifest, FindingList findings)
    {
        List<Html> bearing = [.. RunWords.Errors(manifest).Select(Error), .. findings.Bearing.Select(Finding)];
        List<Html> others = [.. findings.Others.Select(Finding)];
        return FindingsTemplate.Render(
            new Fields
            {
                ["findings"] = Folded(bearing),
                ["others"] = Folded(others),
                ["other_count"] = Words.Count(others.Count, "finding"),
                ["is_cut_short"] = Math.Max(bearing.Count, others.Count) > Report.MostItems,
            }
        );
    }

    private static Html Folded(List<Html> items) =>
        PageParts.FoldedList([.. items.Take(Report.MostItems)], Report.MostOpenItems, "finding");

    private static Html Error(string error) => ErrorTemplate.Render(new Fields { ["error"] = error });

    private static Html Finding(ListedFinding listed)
    {
        var finding = listed.Finding;
        var alike = listed.Alike.Take(MostAlike).Select(other => $"{other.Place}: {other.Message}");
        return FindingTemplate.Render(
            new Fields
            {
                ["severity"] = RunWords.Lower(finding.Severity),
                ["label"] = finding.Code == DataCaveat ? "Data caveat" : finding.Severity.ToString(),
                ["place"] = finding.Place,
                ["message"] = finding.Message,
                ["code"] = finding.Code,
                ["likewise"] = listed.Likewise,
                ["alike"] = alike.ToList(),
                ["is_cut_short"] = listed.Alike.Count > MostAlike,
            }
        );
    }
}
