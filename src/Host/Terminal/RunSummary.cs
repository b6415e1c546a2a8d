using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Terminal;

/// <summary>Prints how a run ended: its answer, its findings, and where its files are.</summary>
internal static class RunSummary
{
    private const int MostEstimates = 40;
    private const int MostFindings = 30;

    /// <summary>The answers of a stage with more instances than this are left to the report.</summary>
    private const int MostInstances = 12;

    private const int SeverityWidth = 9;

    public static void Print(Manifest manifest, Store store)
    {
        var concluding = manifest.Reported.Where(stage => stage.Conclusion is not null);
        foreach (var instances in concluding.GroupBy(stage => stage.Name))
            PrintAnswers(manifest, instances.Key, instances.ToList());

        foreach (var alert in manifest.Reassessment?.Alerts ?? [])
            Screen.Paragraph("ALERT  ", alert);
        PrintFindings(RunWords.Findings(manifest));
        PrintEnding(manifest, store.RunFolder(manifest.RunId));
    }

    public static void PrintFindings(IReadOnlyList<StageFinding> findings)
    {
        if (findings.Count == 0)
            return;

        Screen.Line("\nFindings");
        var merged = RunWords.Merged(findings);
        foreach (var finding in merged.Take(MostFindings))
        {
            var label = Screen.Label(RunWords.Lower(finding.Severity), SeverityWidth);
            Screen.Paragraph(label, $"{finding.Place}: {finding.Message}");
        }

        var unlisted = merged.Count - MostFindings;
        if (unlisted > 0)
            Screen.Line($"  and {Words.Count(unlisted)} more, all in the manifest.");
    }

    private static void PrintAnswers(Manifest manifest, string stageName, List<StageRecord> instances)
    {
        if (instances.Count > MostInstances)
        {
            var count = Words.Count(instances.Count, "instance");
            Screen.Line($"\n{manifest.Pipeline.Name}: the report has the answers of the {count} of {stageName}.");
            return;
        }

        foreach (var instance in instances)
            PrintConclusion(manifest, instance, instance.Conclusion!);
    }

    private static void PrintConclusion(Manifest manifest, StageRecord stage, Conclusion conclusion)
    {
        Screen.Line($"\n{manifest.Pipeline.Name}: {stage.Id} ({stage.Uses})");
        foreach (var statement in conclusion.Statements)
            Screen.Paragraph(Screen.Indent, statement);
        if (conclusion.Estimates.Count == 0)
            return;

        Screen.Line();
        PrintEstimates(conclusion.Estimates.Take(MostEstimates));
        var unlisted = conclusion.Estimates.Count - MostEstimates;
        if (unlisted > 0)
            Screen.Line($"  and {Words.Count(unlisted)} more: pipeline show {manifest.RunId} {stage.Name}");
    }

    private static void PrintEstimates(IEnumerable<Estimate> estimates)
    {
        var grid = new TextGrid(
            GridColumn.Text("parameter"),
            GridColumn.Number("estimate"),
            GridColumn.Number("2.5%"),
            GridColumn.Number("97.5%"),
            GridColumn.Number("mcse"),
            GridColumn.Number("ess"),
            GridColumn.Text("unit")
        );
        foreach (var text in estimates.Select(EstimateText.Of))
            grid.AddRow(text.Parameter, text.Value, text.Lower, text.Upper, text.Mcse, text.Ess, text.Unit);
        grid.Print(Screen.Indent);
    }

    private static void PrintEnding(Manifest manifest, string runFolder)
    {
        Screen.Line();
        Screen.Paragraph("", $"Run {manifest.RunId} {RunWords.Ending(manifest)}");
        if (manifest.ReportSha256 is not null)
            Screen.Line($"  report       {LoadedFile.Show(Path.Combine(runFolder, Manifest.ReportFile))}");
        Screen.Line($"  files        {LoadedFile.Show(runFolder)}");
        if (manifest.ResultHash is not null)
            Screen.Line($"  result_hash  {manifest.ResultHash}");
    }
}
