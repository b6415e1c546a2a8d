using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Terminal;

/// <summary>How a run ends: its answer, its findings, and where its files are.</summary>
internal static class RunSummary
{
    private const int MostEstimates = 40;
    private const int MostFindings = 30;
    private const int MostInstances = 12;

    public static void Print(Manifest manifest, Store store)
    {
        foreach (
            var same in manifest.Reported.Where(stage => stage.Conclusion is not null).GroupBy(stage => stage.Name)
        )
        {
            if (same.Count() > MostInstances)
                Screen.Line(
                    $"\n{manifest.Pipeline.Name}: the report has the answers of the {Words.Count(same.Count(), "instance")} of {same.Key}."
                );
            foreach (var stage in same.Count() > MostInstances ? [] : same.ToList())
                PrintConclusion(manifest, stage, stage.Conclusion!);
        }

        foreach (var alert in manifest.Reassessment?.Alerts ?? [])
            Screen.Paragraph("ALERT  ", alert);
        PrintFindings(RunWords.Findings(manifest));
        Screen.Line();
        Screen.Paragraph("", $"Run {manifest.RunId} {RunWords.Ending(manifest)}");
        if (manifest.ReportSha256 is not null)
            Screen.Line(
                $"  report       {LoadedFile.Show(Path.Combine(store.RunFolder(manifest.RunId), Manifest.ReportFile))}"
            );
        Screen.Line($"  files        {LoadedFile.Show(store.RunFolder(manifest.RunId))}");
        if (manifest.ResultHash is { } hash)
            Screen.Line($"  result_hash  {hash}");
    }

    public static void PrintFindings(IReadOnlyList<StageFinding> findings)
    {
        if (findings.Count == 0)
            return;

        Screen.Line("\nFindings");

        var distinct = RunWords.Merged(findings);
        foreach (var finding in distinct.Take(MostFindings))
            Screen.Paragraph($"  {RunWords.Lower(finding.Severity), -9}", $"{finding.Place}: {finding.Message}");
        if (distinct.Count > MostFindings)
            Screen.Line($"  and {Words.Count(distinct.Count - MostFindings)} more, all in the manifest.");
    }

    private static void PrintConclusion(Manifest manifest, StageRecord stage, Conclusion conclusion)
    {
        Screen.Line($"\n{manifest.Pipeline.Name}: {stage.Id} ({stage.Uses})");
        foreach (var statement in conclusion.Statements)
            Screen.Paragraph("  ", statement);
        if (conclusion.Estimates.Count == 0)
            return;

        Screen.Line();
        Screen.Grid(
            ["parameter", "estimate", "2.5%", "97.5%", "mcse", "ess", "unit"],
            conclusion.Estimates.Take(MostEstimates).Select(Digits.Row),
            i => i is > 0 and < 6,
            "  "
        );
        if (conclusion.Estimates.Count > MostEstimates)
            Screen.Line(
                $"  and {Words.Count(conclusion.Estimates.Count - MostEstimates)} more: pipeline show {manifest.RunId} {stage.Name}"
            );
    }
}
