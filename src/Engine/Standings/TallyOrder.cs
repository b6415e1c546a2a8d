using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Standings;

/// <summary>
/// Divides a plan so that <c>gather</c> can record the standing of what it gathers. That standing depends on checks
/// which <c>gather</c> does not itself need, so it waits, with all that follows from it, until the rest have ended.
/// </summary>
internal sealed class TallyOrder
{
    private readonly HashSet<PlannedStage> held = [];

    public TallyOrder(IReadOnlyList<PlannedStage> stages)
    {
        foreach (var stage in stages)
        {
            var isHeld = IsTally(stage) || (held.Count > 0 && stage.Sources.Any(held.Contains));
            if (isHeld)
            {
                held.Add(stage);
                Last.Add(stage);
            }
            else
            {
                First.Add(stage);
            }
        }
    }

    /// <summary>The stages that do not follow from a tally, in the plan's order.</summary>
    public List<PlannedStage> First { get; } = [];

    /// <summary>The tallies and the stages that follow from them, in the plan's order.</summary>
    public List<PlannedStage> Last { get; } = [];

    public static bool IsTally(PlannedStage stage) => StandingRules.IsTally(stage.Kind.Info.Name);

    /// <summary>The standings, by stage id, that a tally is given. Null for any other kind of stage.</summary>
    /// <param name="resultOf">A stage's result, or null if it ended without one.</param>
    public Dictionary<string, Standing>? StandingsFor(PlannedStage stage, Func<PlannedStage, FinishedStage?> resultOf)
    {
        if (!IsTally(stage))
            return null;

        // Of the held stages, only those that the tally rests on are sure to have ended.
        var ended = First.Concat(HeldAncestors(stage));
        var records = ManifestBuilder.RecordStages([.. ended.Select(earlier => OutcomeOf(earlier, resultOf(earlier)))]);
        return records.ToDictionary(record => record.Id, record => record.Standing);
    }

    /// <summary>As much of an outcome as a standing depends on.</summary>
    private static StageOutcome OutcomeOf(PlannedStage stage, FinishedStage? finished)
    {
        if (finished is null)
            return new StageOutcome(stage, StageStatus.Skipped);

        var findings = finished.Result.Findings.Select(finding => FindingRecord.Of(finding, place: null));
        return new StageOutcome(stage, StageStatus.Ran) { Finished = finished, Findings = [.. findings] };
    }

    private IEnumerable<PlannedStage> HeldAncestors(PlannedStage stage)
    {
        // Going backwards through the plan meets each stage before any of its sources.
        var ancestors = stage.Sources.ToHashSet();
        foreach (var earlier in Enumerable.Reverse(Last))
        {
            if (ancestors.Contains(earlier))
                ancestors.UnionWith(earlier.Sources);
        }

        return Last.Where(ancestors.Contains);
    }
}
