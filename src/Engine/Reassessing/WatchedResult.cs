using Pipeline.Engine.Manifests;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;

namespace Pipeline.Engine.Reassessing;

/// <summary>Some of a stage's estimates that share one standing: all of them, or one group's rows of a tally.</summary>
/// <param name="Origin">The instance that made them, and whose standing they have.</param>
/// <param name="Estimates">By their names in <paramref name="Stage"/>.</param>
internal sealed record WatchedResult(
    Manifest Run,
    StageRecord Stage,
    StageRecord Origin,
    OrderedDictionary<string, Estimate> Estimates
)
{
    public bool IsFailed => Origin.Standing == Standing.Failed;

    public bool IsWatchedBy(AlertRule rule) =>
        rule.Stage == Stage.Name && rule.Selects(Origin) && Estimates.Keys.Any(rule.Watches);
}
