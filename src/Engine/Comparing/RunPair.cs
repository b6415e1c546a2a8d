using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;

namespace Pipeline.Engine.Comparing;

/// <summary>One stage as each of two runs has it.</summary>
internal sealed record StagePair(StageRecord Before, StageRecord After)
{
    /// <summary>Whether its table of estimates is the same to the last bit, or absent from both runs.</summary>
    public bool HasSameEstimates =>
        StoredEstimates.ArtifactOf(Before)?.ContentHash == StoredEstimates.ArtifactOf(After)?.ContentHash;
}

/// <summary>Two runs that are being compared.</summary>
internal sealed class RunPair(Manifest before, Manifest after)
{
    public Manifest Before => before;

    public Manifest After => after;

    public Lineage BeforeLineage { get; } = new(before);

    public Lineage AfterLineage { get; } = new(after);

    /// <summary>The stages that both runs have and that are of the same kind in both.</summary>
    public IEnumerable<StagePair> SharedStages() =>
        StagesInBoth().Where(stage => stage.Before.Uses == stage.After.Uses);

    /// <summary>The stages that both runs have, of whatever kind.</summary>
    public IEnumerable<StagePair> StagesInBoth()
    {
        foreach (var stage in after.Stages)
        {
            var old = BeforeLineage.Find(stage.Id);
            if (old is not null)
                yield return new StagePair(old, stage);
        }
    }
}
