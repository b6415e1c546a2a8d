using Pipeline.Engine;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Terminal;

internal sealed record StageFinding(string Stage, FindingRecord Finding);

/// <summary>How a run ends: its answer, its findings, and where its files are.</summary>
internal static class RunSummary
{
    private const int MostEstimates = 40;
    private const int MostFindings = 30;

    public static void Print(Manifest manifest, Store store)
    {
        // With --until the reported stage may not be in the run, and then whatever estimated is shown.
        var reported = manifest.Stages.Where(stage => manifest.Pipeline.Report.Contains(stage.Name)).ToList();
        foreach (var stage in reported.Count > 0 ? reported : manifest.Stages)
        {
            if (stage.Conclusion is { } conclusion)
                PrintConclusion(manifest, stage, conclusion);
        }

        PrintFindings([.. manifest.Stages.SelectMany(stage => stage.Findings.Select(finding => new StageFinding(stage.Id, finding)))]);
        Screen.Line();
        Screen.Paragraph("", $"Run {manifest.RunId} {Ending(manifest)}");
        Screen.Line($"  files        {LoadedFile.Show(store.RunFolder(manifest.RunId))}");
        if (manifest.ResultHash is { } hash)
            Screen.Line($"  result_hash  {hash}");
    }

    public static void PrintFindings(IReadOnlyList<StageFinding> findings)
    {
        if (findings.Count == 0)
            return;

        Screen.Line("\nFindings");

        // The instances of a matrix often find the same thing.
        var distinct = findings.GroupBy(found => found.Finding, found => found.Stage).OrderByDescending(alike => alike.Key.Severity).ToList();
        foreach (var alike in distinct.Take(MostFindings))
        {
            var stages = alike.Count() > 2 ? $"{alike.First()} and {alike.Count() - 1} more" : Words.List(alike);
            Screen.Paragraph($"  {Screen.Lower(alike.Key.Severity),-9}", $"{alike.Key.Place ?? stages}: {alike.Key.Message}");
        }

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
        Screen.Grid(["parameter", "estimate", "2.5%", "97.5%", "mcse", "ess", "unit"], conclusion.Estimates.Take(MostEstimates).Select(Row), i => i is > 0 and < 6, "  ");
        if (conclusion.Estimates.Count > MostEstimates)
            Screen.Line($"  and {Words.Count(conclusion.Estimates.Count - MostEstimates)} more: pipeline show {manifest.RunId} {stage.Name}");
    }

    private static string?[] Row(Estimate row) =>
    [
        row.Parameter, Number(row.Value, 3), Number(row.Lower, 3), Number(row.Upper, 3), Number(row.Mcse, 2),
        row.Ess is { } ess ? Words.Count((long)ess) : null, row.Unit,
    ];

    private static string? Number(double? value, int digits) => value is { } number ? Words.Number(number, digits) : null;

    private static string Ending(Manifest manifest)
    {
        var counts = string.Join(", ", manifest.Stages.CountBy(stage => stage.Status).OrderBy(count => count.Key).Select(count => $"{count.Value} {Screen.Lower(count.Key)}"));
        var failed = Words.List(manifest.Stages.Where(stage => stage.Status == StageStatus.Failed).Select(stage => $"'{stage.Id}'"));
        return manifest.Status switch
        {
            RunStatus.Succeeded => $"succeeded in {(manifest.Finished - manifest.Started)?.TotalSeconds:0.0} s ({counts}).",
            RunStatus.Running => "is still running.",
            RunStatus.Interrupted => "was interrupted. Run it again to go on from the stages that finished.",
            _ when manifest.ExitCode == (int)ExitCode.CheckFailed => $"FAILED a check ({counts}). Its tables are kept, but do not rely on them.",
            _ => $"FAILED at {failed} ({counts}).",
        };
    }
}
