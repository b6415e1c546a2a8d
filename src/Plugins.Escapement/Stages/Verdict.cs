using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Plugins.Escapement.Sampling;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Stages;

/// <summary>States a season's escapement in words, with its chance of meeting the goal.</summary>
internal static class Verdict
{
    /// <summary>Enough digits to repeat a goal without rounding it.</summary>
    private const int GoalDigits = 9;

    public static string On(Season season, IReadOnlyDictionary<string, Estimate> estimates)
    {
        var subject = season.Series.Key.StreamAndYear;
        var escapement = estimates[Reported.Escapement.NameIn(season)];
        if (escapement is not { Value: { } median, Lower: { } lower, Upper: { } upper })
            return $"{subject}: the counts show too little of the run, so there is no estimate.";

        return $"{subject}: the whole run's escapement is {Words.Number(median)} fish "
            + $"(95% interval {Words.Number(lower)} to {Words.Number(upper)})."
            + OnGoal(season, estimates);
    }

    private static string OnGoal(Season season, IReadOnlyDictionary<string, Estimate> estimates)
    {
        var meetsGoal = estimates.GetValueOrDefault(Reported.MeetsGoal.NameIn(season));
        if (meetsGoal?.Value is not { } chance)
            return "";

        var goal = Words.Number(season.Goal!.Value, GoalDigits);
        return $" The chance that it meets the goal of {goal} is {Words.Probability(chance)}.";
    }
}
