using Pipeline.Engine.Manifests;
using Pipeline.Engine.Standings;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reassessing;

/// <summary>An estimate that the index page follows from run to run.</summary>
/// <param name="Estimate">Named with its stage or instance.</param>
/// <param name="IsAnswer">Whether it is what the run is for, and not a parameter fitted on the way.</param>
internal sealed record FollowedEstimate(Estimate Estimate, Standing Standing, bool IsAnswer);

/// <summary>Chooses the few estimates that are a run's answer, from among the main ones of its stages.</summary>
internal static class FollowedEstimates
{
    public const int Most = 12;

    private const string OwnerSeparator = ": ";

    public static List<FollowedEstimate> Of(Manifest run, IReadOnlyList<AlertRule> rules)
    {
        var stages = MainStages(run, rules);
        var isOneStage = stages.TrueForAll(stage => stage.Name == stages[0].Name);
        var candidates = new List<FollowedEstimate>();
        foreach (var stage in stages)
        {
            // Among the instances of one stage, the labels alone say whose an estimate is.
            var owner = isOneStage && stage.Labels.Count > 0 ? string.Join(", ", stage.Labels.Values) : stage.Id;
            var ownRules = rules.Where(rule => rule.Stage == stage.Name && rule.Selects(stage)).ToList();
            foreach (var estimate in WithoutEarlierYears(stage.Conclusion!.Estimates))
            {
                var isAnswer =
                    NamesAnAnswer(estimate.Parameter) || ownRules.Exists(rule => rule.Watches(estimate.Parameter));
                var named = estimate with { Parameter = owner + OwnerSeparator + estimate.Parameter };
                candidates.Add(new FollowedEstimate(named, stage.Standing, isAnswer));
            }
        }

        return Choose(candidates);
    }

    /// <summary>Chooses among sound estimates that are already named with their owners.</summary>
    public static List<FollowedEstimate> OfSound(IEnumerable<Estimate> named)
    {
        return Choose([
            .. named.Select(estimate => new FollowedEstimate(estimate, Standing.Sound, IsAnswer(estimate))),
        ]);

        static bool IsAnswer(Estimate estimate) => NamesAnAnswer(estimate.Parameter.Split(OwnerSeparator)[^1]);
    }

    /// <summary>If none is known to be the answer, any may be. Failed ones are the first to be left out.</summary>
    private static List<FollowedEstimate> Choose(List<FollowedEstimate> candidates)
    {
        var answers = candidates.FindAll(candidate => candidate.IsAnswer);
        var eligible = answers.Count > 0 ? answers : candidates;
        var kept = eligible.OrderBy(candidate => candidate.Standing == Standing.Failed).Take(Most);
        return [.. eligible.Intersect(kept)];
    }

    /// <summary>
    /// A year of a series, such as an escapement or a catch limit, or a status: a ratio to a reference point, as in
    /// <c>ssb_over_ssbmsy</c>, or a probability, as in <c>p_overfished</c>.
    /// </summary>
    private static bool NamesAnAnswer(string parameter)
    {
        var stem = BracketedName.Stem(parameter);
        var isStatus =
            stem.Contains("_over_", StringComparison.Ordinal) || stem.StartsWith("p_", StringComparison.Ordinal);
        return isStatus || YearlyName.Of(parameter) is not null;
    }

    /// <summary>The stages with estimates that are reported, or that an alert watches.</summary>
    private static List<StageRecord> MainStages(Manifest run, IReadOnlyList<AlertRule> rules)
    {
        var names = run.Reported.SelectMany(new Lineage(run).Makers).Select(stage => stage.Name).ToHashSet();
        names.UnionWith(rules.Select(rule => rule.Stage).OfType<string>());
        return [.. run.Stages.Where(stage => stage.Conclusion?.Estimates.Count > 0 && names.Contains(stage.Name))];
    }

    private static IEnumerable<Estimate> WithoutEarlierYears(IReadOnlyList<Estimate> estimates)
    {
        var earlierYears = YearlySeries.Among(estimates).SelectMany(series => series.Years.SkipLast(1));
        return estimates.Except(earlierYears.Select(year => year.Estimate));
    }
}
