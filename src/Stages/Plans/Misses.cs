using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Plans;

/// <summary>
/// How often each plan misses each target, in a manager's words. A risk ranks the plans, but does not show whether the
/// best of them is any good.
/// </summary>
internal sealed class Misses(IPlanModel model, IReadOnlyDictionary<string, Loss> losses, Futures futures)
{
    /// <summary>A target that is missed in more than this share of the futures is usually missed.</summary>
    private const double Usually = 0.5;

    /// <summary>Within this of never or always, tenths are too coarse, and hundredths are used.</summary>
    private const double NearCertainty = 0.095;

    /// <summary>Simulation never shows that a chance is 0 or 1, so none is stated as nearer than this.</summary>
    private const double LeastStated = 0.01;

    /// <summary>A target is written as the user gave it, up to this many digits.</summary>
    private const int TargetDigits = 6;

    /// <summary>Such as "about 9 times in 10".</summary>
    public static string HowOften(double share)
    {
        if (share < LeastStated)
            return "less than once in 100";
        if (share > 1 - LeastStated)
            return "more than 99 times in 100";

        var outOf = Math.Min(share, 1 - share) < NearCertainty ? 100 : 10;
        var times = (int)Math.Round(share * outOf, MidpointRounding.AwayFromZero);
        return times == 1 ? $"about once in {outOf}" : $"about {times} times in {outOf}";
    }

    /// <summary>Whether a plan misses a loss's target, in each future.</summary>
    public bool[] Of(int plan, Loss loss) =>
        Array.ConvertAll(futures.Values(plan, loss.OutcomeIn(model)), loss.IsMissedBy);

    /// <summary>The share of the futures in which a plan misses at least one of these losses' targets.</summary>
    public double Share(int plan, params IEnumerable<Loss> targets)
    {
        var misses = targets.Select(loss => Of(plan, loss)).ToList();
        var missedFutures = Enumerable.Range(0, futures.Count).Count(future => misses.Exists(each => each[future]));
        return (double)missedFutures / futures.Count;
    }

    /// <summary>For each target, how often each plan misses it, and whether they all usually do.</summary>
    /// <param name="ranked">The plans, from the least risk to the most.</param>
    public IEnumerable<string> Sentences(IReadOnlyList<int> ranked)
    {
        foreach (var loss in DistinctTargets())
        {
            if (ranked.Count > 1 && ranked.All(plan => Share(plan, loss) > Usually))
                yield return $"Every plan usually misses the target for {loss.Outcome}.";

            foreach (var alike in ranked.GroupBy(plan => HowOften(Share(plan, loss))))
            {
                var names = Words.List(alike.Select(plan => $"'{model.Plans[plan]}'"));
                yield return $"Under {names}, {Miss(loss)} {alike.Key}.";
            }
        }
    }

    /// <summary>These are notes, because they say that the plans are poor, and not that the numbers are.</summary>
    public IEnumerable<Finding> Findings(IReadOnlyList<int> ranked)
    {
        var best = ranked[0];
        foreach (var loss in DistinctTargets().Where(loss => Share(best, loss) > Usually))
        {
            yield return Finding.Note(
                "target-usually-missed",
                $"even under '{model.Plans[best]}', the plan of least risk, {Miss(loss)} "
                    + $"{HowOften(Share(best, loss))}. {Remedy(loss, ranked)}"
            ) with
            {
                Harm = Harm.Grave,
            };
        }
    }

    private string Remedy(Loss loss, IReadOnlyList<int> ranked)
    {
        var safest = ranked.MinBy(plan => Share(plan, loss));
        if (Share(safest, loss) > Usually)
            return "No plan here usually meets that target. Try other plans, or ask whether it can be reached.";

        return $"Plan '{model.Plans[safest]}' misses it {HowOften(Share(safest, loss))}. "
            + "If that target matters most, give its loss more weight.";
    }

    /// <summary>Several losses may weigh one target, and it is then spoken of once.</summary>
    private IEnumerable<Loss> DistinctTargets() =>
        losses.Values.DistinctBy(loss => (loss.Outcome, loss.Target, loss.Miss));

    /// <summary>Such as "escapement falls below its target of 2,000 fish".</summary>
    private string Miss(Loss loss)
    {
        var verb = loss.Miss == Side.Below ? "falls below" : "rises above";
        var unit = model.Outcomes[loss.OutcomeIn(model)].Unit;
        var target = $"{Words.Number(loss.Target, TargetDigits)} {unit}".TrimEnd();
        return $"{loss.Outcome} {verb} its target of {target}";
    }
}
