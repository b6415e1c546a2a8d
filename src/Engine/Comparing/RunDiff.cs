using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Comparing;

/// <summary>What changed between two runs, and what that did to their answers and estimates.</summary>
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
    /// <summary>The standing of the first run's answer.</summary>
    public required Standing StandingBefore { get; init; }

    public required Standing StandingAfter { get; init; }

    public required IReadOnlyList<AnswerChange> Answers { get; init; }

    /// <summary>Null unless a <see cref="Bridge"/> was asked for.</summary>
    public IReadOnlyList<Explanation>? Explanations { get; init; }

    public static RunDiff Of(Manifest before, Manifest after, Store store)
    {
        var runs = new RunPair(before, after);
        var moves = Moves(runs, store);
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
        )
        {
            StandingBefore = before.Standing,
            StandingAfter = after.Standing,
            Answers = AnswerChange.Between(runs),
        };
    }

    private static List<Move> Moves(RunPair runs, Store store)
    {
        var reported = runs.After.Reported.Select(stage => stage.Id).ToHashSet();
        var moves = new List<Move>();
        foreach (var (old, stage) in runs.StagesInBoth().Where(stage => !stage.HasSameEstimates))
        {
            var main = reported.Contains(stage.Id) ? ParametersOf(stage.Conclusion ?? old.Conclusion) : [];
            var oldStandings = new EstimateStandings(old, runs.BeforeLineage, store);
            var standings = new EstimateStandings(stage, runs.AfterLineage, store);
            foreach (var move in Move.Between(old, store, stage, store).Where(move => move.Movement != Movement.Same))
            {
                var described = move with
                {
                    IsMain = main.Contains(move.Parameter),
                    StandingBefore = oldStandings.Of(move.Parameter),
                    StandingAfter = standings.Of(move.Parameter),
                };
                moves.Add(described);
            }
        }

        return moves;
    }

    private static HashSet<string> ParametersOf(Conclusion? conclusion) =>
        conclusion?.Estimates.Select(estimate => estimate.Parameter).ToHashSet() ?? [];
}
