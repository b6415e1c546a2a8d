using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Standings;

/// <summary>
/// Divides a plan into waves, so that <c>gather</c> can record the standing of what it gathers. That standing depends
/// on checks which <c>gather</c> does not itself need, so it begins a new wave, once the one before has wholly ended.
/// </summary>
internal sealed class TallyOrder
{
    private readonly Dictionary<PlannedStage, int> waveOf = [];
    private readonly List<List<PlannedStage>> waves =
    [
        [],
    ];

    public TallyOrder(IReadOnlyList<PlannedStage> stages)
    {
        foreach (var stage in stages)
        {
            var wave = LatestWaveOfSources(stage) + (IsTally(stage) ? 1 : 0);
            if (wave == waves.Count)
                waves.Add([]);
            waves[wave].Add(stage);
            waveOf.Add(stage, wave);
        }
    }

    /// <summary>Each is in the plan's order. The first holds the stages that follow from no tally.</summary>
    public IReadOnlyList<List<PlannedStage>> Waves => waves;

    /// <summary>The standings, by stage id, that a tally is given. Null for any other kind of stage.</summary>
    /// <param name="resultOf">A stage's result, or null if it ended without one.</param>
    public Dictionary<string, Standing>? StandingsFor(PlannedStage stage, Func<PlannedStage, FinishedStage?> resultOf)
    {
        if (!IsTally(stage))
            return null;

        var ended = waves.Take(waveOf[stage]).SelectMany(wave => wave);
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

    private static bool IsTally(PlannedStage stage) => StandingRules.IsTally(stage.Kind.Info.Name);

    private int LatestWaveOfSources(PlannedStage stage)
    {
        var latest = 0;
        foreach (var connection in stage.Connections)
            latest = Math.Max(latest, waveOf[connection.Source]);
        return latest;
    }
}
