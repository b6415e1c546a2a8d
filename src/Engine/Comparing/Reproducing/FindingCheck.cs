using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>Compares a stage's findings with the rerun's, apart from their places, which hold paths.</summary>
internal static class FindingCheck
{
    public static IEnumerable<Difference> Of(StagePair stage, Leeway leeway)
    {
        var recorded = Comparable(stage.Before, leeway);
        var rerun = Comparable(stage.After, leeway);
        var onlyRecorded = Without(recorded, rerun);
        var onlyRerun = Without(rerun, recorded);
        if (onlyRecorded.Count == 0 && onlyRerun.Count == 0)
            return [];

        var fault = leeway.IsNone ? Leeway.NoExcuse : FaultOf(recorded, rerun, leeway);
        var note = fault ?? "the gates agree, but the other findings or their words do not";
        var difference = new Difference(stage.After.Id, "findings", IsFault: fault is not null, note)
        {
            Recorded = onlyRecorded.ConvertAll(Describe),
            Rerun = onlyRerun.ConvertAll(Describe),
        };
        return [difference];
    }

    /// <summary>Another release may rank findings differently, and release 1 does not rank them.</summary>
    private static List<FindingRecord> Comparable(StageRecord stage, Leeway leeway) =>
        [
            .. stage.Findings.Select(finding =>
                finding with
                {
                    Place = null,
                    Harm = leeway.IsOtherRelease ? Harm.Usual : finding.Harm,
                }
            ),
        ];

    /// <summary>A finding that is given twice is taken away only as often as the others have it.</summary>
    private static List<FindingRecord> Without(List<FindingRecord> findings, List<FindingRecord> others)
    {
        var rest = new List<FindingRecord>(findings);
        foreach (var other in others)
            rest.Remove(other);
        return rest;
    }

    /// <summary>Null if another release, or other random numbers, could explain the differences.</summary>
    private static string? FaultOf(List<FindingRecord> recorded, List<FindingRecord> rerun, Leeway leeway)
    {
        if (!Gates(recorded).SetEquals(Gates(rerun)))
            return "the failed gates differ";
        if (leeway.IsApproximate)
            return null;

        foreach (var finding in rerun.Where(SettledFindings.Include))
        {
            var namesakes = recorded.FindAll(other => other.Code == finding.Code && other.Severity >= finding.Severity);
            if (namesakes.Count == 0)
                return $"every release warns of {Words.Quote(finding.Code)} here, and the record does not";

            var message = new Sentence(finding.Message);
            if (Without(namesakes, rerun).Exists(other => new Sentence(other.Message).DiffersOnlyInNumbers(message)))
                return $"the numbers in {Words.Quote(finding.Code)} differ";
        }

        return null;
    }

    private static HashSet<string> Gates(List<FindingRecord> findings) =>
        [.. findings.Where(finding => finding.Severity == Severity.Failure).Select(finding => finding.Code)];

    private static string Describe(FindingRecord finding)
    {
        var harm = finding.Harm == Harm.Usual ? "" : $", {RunWords.Lower(finding.Harm)}";
        return $"{RunWords.Lower(finding.Severity)} ({finding.Code}{harm}): {finding.Message}";
    }
}
