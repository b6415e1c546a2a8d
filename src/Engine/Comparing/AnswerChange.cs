using Pipeline.Engine.Manifests;
using Pipeline.Engine.Standings;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;

namespace Pipeline.Engine.Comparing;

/// <summary>A stage whose answer or standing differs between two runs.</summary>
/// <param name="IsMain">Whether the stage is part of the run's answer.</param>
/// <param name="Caution">What follows from its standing in the second run.</param>
/// <param name="Before">Its sentences in the first run. A failed answer's only say why it is withheld.</param>
/// <param name="Restated">The estimates that its answer gives differently, although its table is the same.</param>
internal sealed record AnswerChange(
    string Stage,
    bool IsMain,
    Standing StandingBefore,
    Standing StandingAfter,
    string Caution,
    IReadOnlyList<string> Before,
    IReadOnlyList<string> After,
    IReadOnlyList<string> Restated
)
{
    /// <summary>Of the stages that both runs have. The main ones come first.</summary>
    public static List<AnswerChange> Between(RunPair runs)
    {
        var reported = runs.After.Reported.Select(stage => stage.Id).ToHashSet();
        var changes = runs.StagesInBoth()
            .Select(stage => Of(stage, reported.Contains(stage.After.Id), runs.AfterLineage))
            .OfType<AnswerChange>();
        return [.. changes.OrderByDescending(change => change.IsMain)];
    }

    private static AnswerChange? Of(StagePair stage, bool isMain, Lineage afterLineage)
    {
        var before = stage.Before.Conclusion?.Statements ?? [];
        var after = stage.After.Conclusion?.Statements ?? [];
        var restated = RestatedEstimates(stage);
        if (before.SequenceEqual(after) && stage.Before.Standing == stage.After.Standing && restated.Count == 0)
            return null;

        var caution = StandingWords.Caution(stage.After, afterLineage);
        return new AnswerChange(
            stage.After.Id,
            isMain,
            stage.Before.Standing,
            stage.After.Standing,
            caution,
            before,
            after,
            restated
        );
    }

    private static List<string> RestatedEstimates(StagePair stage)
    {
        if (!stage.HasSameEstimates)
            return [];

        IReadOnlyList<Estimate> before = stage.Before.Conclusion?.Estimates ?? [];
        IReadOnlyList<Estimate> after = stage.After.Conclusion?.Estimates ?? [];
        var differing = before.Except(after).Concat(after.Except(before));
        return [.. differing.Select(estimate => estimate.Parameter).Distinct()];
    }
}
