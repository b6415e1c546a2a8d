using Pipeline.Sdk.Findings;

namespace Pipeline.Stages;

/// <summary>Puts the codes of several findings in one cell of a table.</summary>
internal static class FindingCodes
{
    /// <summary>Each code once, with spaces between. Null if there are none.</summary>
    public static string? Join(IEnumerable<string> codes)
    {
        var distinct = codes.Distinct().ToList();
        return distinct.Count > 0 ? string.Join(' ', distinct) : null;
    }

    /// <summary>The codes of the warnings and failures. Notes are left out, because they cast no doubt.</summary>
    public static string? OfProblems(IEnumerable<Finding> findings) =>
        Join(findings.Where(finding => finding.Severity != Severity.Note).Select(finding => finding.Code));
}
