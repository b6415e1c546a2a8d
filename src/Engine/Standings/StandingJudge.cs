using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reassessing;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Standings;

/// <summary>
/// Works out each stage's standing. What bears on a stage is its own findings, those of the stages that check it, and
/// all that bears on the stages that it was made from. docs/results.md gives the rules in full.
/// </summary>
internal sealed class StandingJudge
{
    private readonly Func<StageRecord, StandingRules> rulesOf;
    private readonly Dictionary<string, StageRecord> stagesById = [];
    private readonly Dictionary<string, List<StageRecord>> checksById = [];
    private readonly Dictionary<string, List<StandingReason>> reasonsById = [];

    private StandingJudge(IReadOnlyList<StageRecord> stages, Func<StageRecord, StandingRules> rulesOf)
    {
        this.rulesOf = rulesOf;
        foreach (var stage in stages)
        {
            stagesById.Add(stage.Id, stage);
            checksById.Add(stage.Id, []);
            foreach (var subject in CheckedBy(stage))
                checksById[subject.Id].Add(stage);
        }
    }

    /// <summary>The stages with their standings, and with the answers of those that failed withheld.</summary>
    /// <param name="stages">Each must come after its sources.</param>
    public static List<StageRecord> Judge(IReadOnlyList<StageRecord> stages, Func<StageRecord, StandingRules> rulesOf)
    {
        var judge = new StandingJudge(stages, rulesOf);
        return [.. stages.Select(judge.Judge)];
    }

    /// <summary>Gives standings to a manifest of release 1, which has none. Any other is returned as it is.</summary>
    public static Manifest Complete(Manifest manifest)
    {
        if (manifest.Stages.All(stage => stage.RecordedStanding is not null))
            return manifest;

        var stages = Judge(manifest.Stages, stage => StandingRules.InReleaseOne(stage.Uses));
        return ReleaseOneRuns.WithoutFailedChanges(manifest with { Stages = stages });
    }

    private static IEnumerable<StandingReason> FindingsOf(StageRecord stage)
    {
        foreach (var finding in stage.Findings)
        {
            if (finding.Severity == Severity.Note)
                continue;

            var isFatal = finding.Severity == Severity.Failure || ShortSampler.IsFarShort(stage, finding);
            yield return new StandingReason(stage.Id, finding.Code, isFatal ? Standing.Failed : Standing.Doubtful);
        }
    }

    private static Standing WorstOf(List<StandingReason> reasons)
    {
        if (reasons.Exists(reason => reason.Standing == Standing.Failed))
            return Standing.Failed;
        return reasons.Count > 0 ? Standing.Doubtful : Standing.Sound;
    }

    private StageRecord Judge(StageRecord stage)
    {
        var rules = rulesOf(stage);
        var reasons = ReasonsFor(stage, rules);
        reasonsById.Add(stage.Id, reasons);

        var judged = stage with { RecordedStanding = WorstOf(reasons), StandingReasons = reasons };
        return judged.IsWithheld ? Withhold(judged) : judged;
    }

    /// <summary>Those that fail the stage come first. Its checks' precede its own, and then its sources'.</summary>
    private List<StandingReason> ReasonsFor(StageRecord stage, StandingRules rules)
    {
        var reasons = new List<StandingReason>();
        foreach (var check in checksById[stage.Id])
        {
            if (!check.IsFinished && stage.IsFinished)
                reasons.Add(new StandingReason(check.Id, StandingReason.Unchecked, Standing.Doubtful));
            reasons.AddRange(FindingsOf(check));
        }

        reasons.AddRange(FindingsOf(stage));
        foreach (var source in SourcesOn(stage, stage.Needs.Keys))
            reasons.AddRange(reasonsById[source.Id]);
        if (!stage.IsFinished)
            reasons.Add(new StandingReason(stage.Id, StandingReason.NoResult, Standing.Failed));

        var distinct = reasons.Select(Escalated).Distinct().ToList();
        return
        [
            .. distinct.Where(reason => reason.Standing == Standing.Failed),
            .. distinct.Where(reason => reason.Standing != Standing.Failed),
        ];

        StandingReason Escalated(StandingReason reason) =>
            rules.WithheldBy.Contains(reason.Code) ? reason with { Standing = Standing.Failed } : reason;
    }

    /// <summary>Puts the reason in place of what the stage said. Its estimates stay, as its tables do.</summary>
    private StageRecord Withhold(StageRecord stage)
    {
        if (stage.Conclusion is null)
            return stage;

        var statement = StandingWords.Withholding(stage, id => stagesById.GetValueOrDefault(id));
        return stage with
        {
            Conclusion = stage.Conclusion with { Statements = [statement] },
            WithheldStatements = stage.Conclusion.Statements,
        };
    }

    /// <summary>The stages that this one is a check on.</summary>
    private IEnumerable<StageRecord> CheckedBy(StageRecord stage)
    {
        // A plugin's gate may not declare what it checks. If it estimates nothing itself, its inputs must be meant.
        var declared = rulesOf(stage).CheckedPorts;
        var estimatesNothing = stage.Conclusion is null || stage.Conclusion.Estimates.Count == 0;
        var isUndeclaredGate = declared.Count == 0 && stage.FailedGate && estimatesNothing;
        var subjects = SourcesOn(stage, isUndeclaredGate ? stage.Needs.Keys : declared);

        // A check on one group's rows of a table says nothing of the other groups that share the table.
        return subjects.Where(subject => subject.ForEach.Count >= stage.ForEach.Count);
    }

    private IEnumerable<StageRecord> SourcesOn(StageRecord stage, IEnumerable<string> ports)
    {
        var needs = ports.SelectMany(port => stage.Needs.GetValueOrDefault(port, []));
        return needs.Select(need => stagesById[Lineage.Split(need).Id]);
    }
}
