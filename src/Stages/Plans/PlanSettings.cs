using System.ComponentModel;
using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Settings;

namespace Pipeline.Stages.Plans;

internal sealed record PlanSettings : ICheckedSettings
{
    public const string Total = "total";

    [Description("Futures to simulate. Every plan meets the same ones.")]
    [Limits(AtLeast = 20, AtMost = 10_000_000)]
    public int Simulations { get; init; } = 4000;

    [Description("What is at stake, by name. A plan's risk is the mean of their weighted sum.")]
    public IReadOnlyDictionary<string, Loss> Losses { get; init; } = new Dictionary<string, Loss>();

    [Description("Whether to write every simulation's outcomes too.")]
    public bool KeepSimulations { get; init; } = true;

    public IEnumerable<SettingProblem> Check() =>
        Losses.ContainsKey(Total)
            ? [new($"losses.{Total}", "that name is kept for the weighted sum. Choose another.")]
            : [];
}

internal enum Side
{
    Below,
    Above,
}

internal sealed record Loss
{
    [Description("One of the model's outcomes.")]
    public required string Outcome { get; init; }

    [Description("The value at which nothing is lost.")]
    public required double Target { get; init; }

    [Description("The loss below the target: weight times distance to this power, over 'scale'.")]
    public Penalty Below { get; init; } = new();

    [Description("The loss above it.")]
    public Penalty Above { get; init; } = new();

    [Description("What each loss is divided by.")]
    [Limits(Above = 0)]
    public double Scale { get; init; } = 1;

    [Description("Its weight in the total.")]
    [Limits(AtLeast = 0)]
    public double Weight { get; init; } = 1;

    [Description("The side of the target that counts as missing it.")]
    public Side Miss { get; init; } = Side.Below;

    public double Of(double outcome) =>
        outcome == Target ? 0 : (outcome < Target ? Below : Above).Of(Math.Abs(outcome - Target)) / Scale;

    public bool IsMissedBy(double outcome) => Miss == Side.Below ? outcome < Target : outcome > Target;
}

internal sealed record Penalty
{
    [Description("0 for a flat penalty, 1 for a linear one, 2 for a quadratic one.")]
    [Limits(AtLeast = 0, AtMost = 10)]
    public double Power { get; init; } = 1;

    [Description("0 makes this side free.")]
    [Limits(AtLeast = 0)]
    public double Weight { get; init; } = 1;

    public double Of(double distance) => Weight * Portable.Pow(distance, Power);
}
