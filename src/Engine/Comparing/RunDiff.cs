using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Comparing;

/// <summary>What changed between two runs, and what that did to their estimates.</summary>
/// <param name="Judged">How many of the estimates that differ have a Monte Carlo error.</param>
/// <param name="Moved">How many of those differ by more than it allows.</param>
/// <param name="ExpectedByChance">How many of them chance alone would move so far.</param>
/// <param name="Estimates">
/// Those of every stage that both runs have, unless they are the same to the last bit. The main ones come first.
/// </param>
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
    /// <summary>Null unless a <see cref="Bridge"/> was asked for.</summary>
    public IReadOnlyList<Explanation>? Explanations { get; init; }

    public static RunDiff Of(Manifest before, Manifest after, Store store)
    {
        var moves = Moves(before, after, store);
        var edits = Edits.Between(before, after, store);
        var judged = moves.Count(move => move.Errors is not null);
        return new RunDiff(
            before.RunId,
            after.RunId,
            Changes: edits.ConvertAll(edit => edit.Change),
            Judged: judged,
            Moved: moves.Count(move => move.Movement == Movement.Moved),
            ExpectedByChance: judged * Move.ChanceShare,
            Estimates: [.. moves.Where(move => move.IsMain), .. moves.Where(move => !move.IsMain)]
        );
    }

    private static List<Move> Moves(Manifest before, Manifest after, Store store)
    {
        var beforeLineage = new Lineage(before);
        var reported = after.Reported.Select(stage => stage.Id).ToHashSet();
        var moves = new List<Move>();
        foreach (var stage in after.Stages)
        {
            var old = beforeLineage.Find(stage.Id);
            if (old is null || HashOfEstimates(old) == HashOfEstimates(stage))
                continue;

            var main = reported.Contains(stage.Id) ? ParametersOf(stage.Conclusion ?? old.Conclusion) : [];
            foreach (var move in Move.Between(old, store, stage, store))
            {
                if (move.Movement != Movement.Same)
                    moves.Add(move with { IsMain = main.Contains(move.Parameter) });
            }
        }

        return moves;
    }

    private static HashSet<string> ParametersOf(Conclusion? conclusion) =>
        conclusion?.Estimates.Select(estimate => estimate.Parameter).ToHashSet() ?? [];

    private static string? HashOfEstimates(StageRecord stage) => StoredEstimates.ArtifactOf(stage)?.ContentHash;
}
