using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Comparing;

/// <summary>What changed between two runs, and what that did to their estimates.</summary>
/// <param name="Estimates">Of every stage that both runs have, other than those that are the same to the last bit.</param>
/// <param name="Judged">How many of those have a Monte Carlo error.</param>
/// <param name="Moved">How many of them differ by more than it allows.</param>
internal sealed record RunDiff(
    string Before,
    string After,
    IReadOnlyList<Change> Changes,
    int Judged,
    int Moved,
    double ExpectedByChance,
    IReadOnlyList<Move> Estimates
)
{
    public IReadOnlyList<Explanation>? Explanations { get; init; }

    public static RunDiff Of(Manifest before, Manifest after, Store store)
    {
        var then = new Lineage(before);
        var reported = after.Reported.Select(stage => stage.Id).ToHashSet();
        var moves = new List<Move>();
        foreach (var stage in after.Stages)
        {
            if (then.Find(stage.Id) is not { } old || HashOfEstimates(old) == HashOfEstimates(stage))
                continue;
            var main = (reported.Contains(stage.Id) ? (stage.Conclusion ?? old.Conclusion)?.Estimates ?? [] : [])
                .Select(row => row.Parameter)
                .ToHashSet();
            moves.AddRange(
                Move.Between(old, store, stage, store)
                    .Where(move => move.Movement != Movement.Same)
                    .Select(move => move with { IsMain = main.Contains(move.Parameter) })
            );
        }

        var judged = moves.Count(move => move.Errors is not null);
        return new RunDiff(
            before.RunId,
            after.RunId,
            [.. new Edits(before, after, store).All.Select(edit => edit.Change)],
            judged,
            moves.Count(move => move.Movement == Movement.Moved),
            judged * Move.ChanceShare,
            [.. moves.OrderBy(move => !move.IsMain)]
        );
    }

    private static string? HashOfEstimates(StageRecord stage) =>
        stage.Artifacts.FirstOrDefault(artifact => artifact.Table == StoredEstimates.Table)?.ContentHash;
}
