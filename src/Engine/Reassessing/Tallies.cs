using Pipeline.Engine.Manifests;

namespace Pipeline.Engine.Reassessing;

/// <summary>Looks through a tally, such as <c>gather</c>, to the instances whose results it lists.</summary>
internal static class Tallies
{
    /// <summary>Whose work a stage's estimates are: its own, or for a tally that of the instances it gathers.</summary>
    public static IEnumerable<StageRecord> Makers(this Lineage lineage, StageRecord stage) =>
        stage.IsTally && stage.IsFinished ? lineage.Sources(stage) : [stage];
}
