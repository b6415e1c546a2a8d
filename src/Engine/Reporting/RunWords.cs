using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting;

/// <summary>A finding, with the id of the stage that made it.</summary>
internal sealed record StageFinding(string Stage, FindingRecord Finding);

/// <summary>What the terminal and the report both say of a run.</summary>
internal static class RunWords
{
    /// <summary>When more stages than this make the same finding, the first is named and the rest counted.</summary>
    private const int MostStagesNamed = 2;

    public static string Lower(Enum value) => value.ToString().ToLowerInvariant();

    /// <summary>The errors of the stages that failed.</summary>
    public static IEnumerable<string> Errors(Manifest manifest) =>
        FailedStages(manifest).SelectMany(stage => stage.Errors);

    public static List<StageFinding> Findings(Manifest manifest) => manifest.Stages.SelectMany(Findings).ToList();

    public static IEnumerable<StageFinding> Findings(StageRecord stage) =>
        stage.Findings.Select(finding => new StageFinding(stage.Id, finding));

    /// <summary>The gravest first, each with a place. What several instances found alike is given once.</summary>
    public static List<FindingRecord> Merged(IEnumerable<StageFinding> findings) =>
        findings
            .GroupBy(found => found.Finding, found => found.Stage)
            .Select(alike => WithPlace(alike.Key, alike.ToList()))
            .OrderByDescending(finding => finding.Severity)
            .ToList();

    /// <summary>How many distinct warnings and failures a run has.</summary>
    public static int Doubts(Manifest manifest) =>
        Merged(Findings(manifest)).Count(finding => finding.Severity != Severity.Note);

    /// <summary>How many stages ended in each way, such as "2 ran, 5 cached".</summary>
    public static string Counts(IEnumerable<StageRecord> stages) => Counts(stages.Select(stage => stage.Status));

    public static string Counts(IEnumerable<StageStatus> statuses)
    {
        var counts = statuses.CountBy(status => status).OrderBy(count => count.Key);
        return string.Join(", ", counts.Select(count => $"{count.Value} {Lower(count.Key)}"));
    }

    /// <summary>How a run ended, as the rest of a sentence that starts "Run ID".</summary>
    public static string Ending(Manifest manifest) =>
        manifest.Status switch
        {
            RunStatus.Succeeded => Success(manifest),
            RunStatus.Running => "is still running.",
            RunStatus.Interrupted => "was interrupted. Run it again to go on from the stages that finished.",
            _ => Failure(manifest),
        };

    /// <summary>A finding that has no place in a file is placed at the stages that made it.</summary>
    private static FindingRecord WithPlace(FindingRecord finding, List<string> stageIds)
    {
        if (finding.Place is not null)
            return finding;
        if (stageIds.Count <= MostStagesNamed)
            return finding with { Place = Words.List(stageIds) };

        var others = stageIds.Count - 1;
        return finding with { Place = $"{stageIds[0]} and {others} more" };
    }

    private static string Success(Manifest manifest)
    {
        var seconds = (manifest.Finished - manifest.Started)?.TotalSeconds;
        return $"succeeded in {seconds:0.0} s ({Counts(manifest.Stages)}).";
    }

    private static string Failure(Manifest manifest)
    {
        var counts = Counts(manifest.Stages);
        var unsound = manifest.Stages.Where(stage => !stage.IsFinished || stage.FailedGate).ToList();
        if (unsound.TrueForAll(IsInGroup))
        {
            var failedGroups = CountGroups(unsound);
            var allGroups = Words.Count(CountGroups(manifest.Stages), "group");
            return $"FAILED for {failedGroups} of {allGroups} ({counts}). The others' results stand.";
        }

        if (manifest.ExitCode == (int)ExitCode.CheckFailed)
            return $"FAILED a check ({counts}). Its tables are kept, but do not rely on them.";

        var failed = Words.List(FailedStages(manifest).Select(stage => $"'{stage.Id}'"));
        return $"FAILED at {failed} ({counts}).";
    }

    private static IEnumerable<StageRecord> FailedStages(Manifest manifest) =>
        manifest.Stages.Where(stage => stage.Status == StageStatus.Failed);

    private static bool IsInGroup(StageRecord stage) => stage.ForEach.Count > 0;

    private static int CountGroups(IEnumerable<StageRecord> stages) =>
        stages.Where(IsInGroup).Select(GroupKey).Distinct().Count();

    private static string GroupKey(StageRecord stage) =>
        Labels.Key(stage.ForEach.Select(stage.Labels.GetValueOrDefault));
}
