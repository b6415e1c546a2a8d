using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting;

internal sealed record StageFinding(string Stage, FindingRecord Finding);

/// <summary>What the terminal and the report both say of a run.</summary>
internal static class RunWords
{
    public static string Lower(Enum value) => value.ToString().ToLowerInvariant();

    public static List<StageFinding> Findings(Manifest manifest) =>
        [.. manifest.Stages.SelectMany(stage => stage.Findings.Select(finding => new StageFinding(stage.Id, finding)))];

    /// <summary>The gravest first, each with a place. What several instances found alike is given once.</summary>
    public static List<FindingRecord> Merged(IEnumerable<StageFinding> findings) =>
        [
            .. findings
                .GroupBy(found => found.Finding, found => found.Stage)
                .OrderByDescending(alike => alike.Key.Severity)
                .Select(alike =>
                    alike.Key with
                    {
                        Place = alike.Key.Place
                            ?? (
                                alike.Count() > 2 ? $"{alike.First()} and {alike.Count() - 1} more" : Words.List(alike)
                            ),
                    }
                ),
        ];

    public static int Doubts(Manifest manifest) =>
        Merged(Findings(manifest)).Count(finding => finding.Severity != Severity.Note);

    public static string Counts(IEnumerable<StageRecord> stages) => Counts(stages.Select(stage => stage.Status));

    public static string Counts(IEnumerable<StageStatus> statuses) =>
        string.Join(
            ", ",
            statuses
                .CountBy(status => status)
                .OrderBy(count => count.Key)
                .Select(count => $"{count.Value} {Lower(count.Key)}")
        );

    /// <summary>Follows "Run ID".</summary>
    public static string Ending(Manifest manifest) =>
        manifest.Status switch
        {
            RunStatus.Succeeded =>
                $"succeeded in {(manifest.Finished - manifest.Started)?.TotalSeconds:0.0} s ({Counts(manifest.Stages)}).",
            RunStatus.Running => "is still running.",
            RunStatus.Interrupted => "was interrupted. Run it again to go on from the stages that finished.",
            _ when manifest.Stages.All(stage =>
                    stage.ForEach.Count > 0 || stage is { IsFinished: true, FailedGate: false }
                ) =>
                $"FAILED for {Groups(manifest.Stages.Where(stage => !stage.IsFinished || stage.FailedGate))} of {Words.Count(Groups(manifest.Stages), "group")} ({Counts(manifest.Stages)}). The others' results stand.",
            _ when manifest.ExitCode == (int)ExitCode.CheckFailed =>
                $"FAILED a check ({Counts(manifest.Stages)}). Its tables are kept, but do not rely on them.",
            _ =>
                $"FAILED at {Words.List(manifest.Stages.Where(stage => stage.Status == StageStatus.Failed).Select(stage => $"'{stage.Id}'"))} ({Counts(manifest.Stages)}).",
        };

    private static int Groups(IEnumerable<StageRecord> stages) =>
        stages
            .Where(stage => stage.ForEach.Count > 0)
            .Select(stage => Labels.Key(stage.ForEach.Select(stage.Labels.GetValueOrDefault)))
            .Distinct()
            .Count();
}
