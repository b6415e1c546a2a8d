using Pipeline.Sdk.Settings;

namespace Pipeline.Stages.Plans;

/// <summary>A row of the table <c>risks</c>: one loss under one plan.</summary>
/// <param name="Risk">The mean loss.</param>
/// <param name="PMiss">The chance of missing the target. Null for the total, which has no target.</param>
/// <param name="Missed">How often in words, such as "about 9 times in 10". For the total, how often any is.</param>
internal sealed record RiskRow(
    string Plan,
    string Loss,
    double Risk,
    double Mcse,
    double Sd,
    [property: Named("q2.5")] double Lower,
    double Median,
    [property: Named("q97.5")] double Upper,
    double? PMiss,
    double? PMissMcse,
    string Missed
);

/// <summary>A row of the table <c>differences</c>: one loss under two plans, compared future by future.</summary>
/// <param name="Difference">The plan's risk, less the other's.</param>
/// <param name="PLess">The share of futures in which the plan loses less than the other.</param>
internal sealed record DifferenceRow(
    string Plan,
    string Other,
    string Loss,
    double Difference,
    double Mcse,
    double PLess
);
