using System.ComponentModel;
using Pipeline.Sdk.Settings;
using Pipeline.Stages.Mcmc;

namespace Pipeline.Stages.HyperMle;

/// <summary>The settings of <c>hyper-mle</c>.</summary>
internal sealed record HyperMleSettings
{
    [Description("Chains in each round's sample.")]
    [Limits(AtLeast = 2, AtMost = 100)]
    public int Chains { get; init; } = 4;

    [Description("Sweeps of each chain that are discarded.")]
    [Limits(AtLeast = 0)]
    public int Warmup { get; init; } = 500;

    [Description("Draws kept from each chain.")]
    [Limits(AtLeast = 100, AtMost = 1_000_000)]
    public int Draws { get; init; } = 1000;

    [Description("Sweeps for each draw kept.")]
    [Limits(AtLeast = 1, AtMost = 100_000)]
    public int Thin { get; init; } = 1;

    [Description("The run fails if the estimate has not settled after this many rounds.")]
    [Limits(AtLeast = 1, AtMost = 1000)]
    public int MaxRounds { get; init; } = 20;

    /// <summary>How each round draws its sample.</summary>
    public McmcSettings ToMcmcSettings() =>
        new()
        {
            Chains = Chains,
            Warmup = Warmup,
            Draws = Draws,
            Thin = Thin,
        };
}
