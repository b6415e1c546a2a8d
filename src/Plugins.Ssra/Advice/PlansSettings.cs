using System.ComponentModel;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Ssra.Advice;

internal sealed record PlansSettings : ICheckedSettings
{
    [Description("How many years to project, after the last of the landings.")]
    [Limits(AtLeast = 1, AtMost = 1000)]
    public int Years { get; init; } = 20;

    [Description("The catches expected in the first of those years, before any plan can begin.")]
    [Limits(AtLeast = 0)]
    public IReadOnlyList<double> InterimCatches { get; init; } = [];

    [Description(
        "Constant catches to try, each as a plan named catch-AMOUNT. They are the usual rows of a Kobe strategy matrix."
    )]
    [Limits(AtLeast = 0)]
    public IReadOnlyList<double> Catches { get; init; } = [];

    [Description("Other plans, by name.")]
    public IReadOnlyDictionary<string, HarvestPlan> Plans { get; init; } = new Dictionary<string, HarvestPlan>();

    [Description("Whether future recruitment varies about its curve.")]
    public bool Deviations { get; init; } = true;

    public IEnumerable<KeyValuePair<string, HarvestPlan>> All =>
        Catches
            .Select(amount => KeyValuePair.Create($"catch-{amount}", new HarvestPlan { Catch = amount }))
            .Concat(Plans);

    public IEnumerable<SettingProblem> Check()
    {
        if (!All.Any() || All.DistinctBy(plan => plan.Key).Count() < All.Count())
            yield return new("plans", "give at least one plan here or in 'catches', and none twice.");
        if (InterimCatches.Count >= Years)
            yield return new("interim_catches", "these fill every year. Raise 'years'.");
    }
}

internal sealed record HarvestPlan : ICheckedSettings
{
    [Description("A constant catch, in the landings' unit.")]
    [Limits(AtLeast = 0)]
    public double? Catch { get; init; }

    [Description("A constant F.")]
    [Limits(AtLeast = 0, AtMost = 20)]
    public double? F { get; init; }

    [Description("F as a share of each draw's own F_msy.")]
    [Limits(AtLeast = 0, AtMost = 20)]
    public double? FmsyShare { get; init; }

    [Description("For a hockey-stick rule: the SSB, over SSB_msy, below which that F is cut in a straight line.")]
    [Limits(Above = 0)]
    public double? Trigger { get; init; }

    [Description("Where the line reaches no fishing.")]
    [Limits(AtLeast = 0)]
    public double Limit { get; init; }

    public double FFor(Projection stock) =>
        Catch is { } amount
            ? stock.FFor(amount)
            : (F ?? FmsyShare!.Value * stock.Fmsy)
                * (
                    Trigger is { } trigger
                        ? Math.Clamp((stock.Ssb / stock.Ssbmsy - Limit) / (trigger - Limit), 0, 1)
                        : 1
                );

    public IEnumerable<SettingProblem> Check()
    {
        if (new[] { Catch, F, FmsyShare }.Count(form => form is not null) != 1)
            yield return new(null, "give one of 'catch', 'f' and 'fmsy_share'.");
        if ((Trigger is not null || Limit > 0) && (Catch is not null || !(Limit < Trigger)))
            yield return new("trigger", "a hockey stick needs 'f' or 'fmsy_share', and a 'trigger' above its 'limit'.");
    }
}
