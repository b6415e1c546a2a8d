using System.ComponentModel;
using Pipeline.Sdk.Settings;

namespace Pipeline.Stages.Mcmc;

/// <summary>The settings of <c>mcmc</c>.</summary>
internal sealed record McmcSettings : ICheckedSettings
{
    /// <summary>The most rows that the table of draws may have, which is well within an array's limit.</summary>
    private const int MostRows = int.MaxValue / 4;

    [Description("Independent chains, from dispersed starts.")]
    [Limits(AtLeast = 1, AtMost = 1000)]
    public int Chains { get; init; } = 4;

    [Description("Sweeps of each chain that tune the proposals, and are then discarded.")]
    [Limits(AtLeast = 0)]
    public int Warmup { get; init; } = 1000;

    [Description("Draws kept from each chain, before any more that the targets call for.")]
    [Limits(AtLeast = 10)]
    public int Draws { get; init; } = 1000;

    [Description("Sweeps for each draw kept.")]
    [Limits(AtLeast = 1, AtMost = 100_000)]
    public int Thin { get; init; } = 1;

    [Description("Sampling goes on until every quantity has this bulk and tail ESS.")]
    [Limits(Above = 0)]
    public double? TargetEss { get; init; }

    [Description("Sampling goes on until every R-hat is below this.")]
    [Limits(Above = 1)]
    public double? TargetRhat { get; init; }

    [Description("The most draws that a chain keeps in pursuit of the targets.")]
    [Limits(AtLeast = 10)]
    public int MaxDraws { get; init; } = 20_000;

    [Description(
        "If 'max_draws' does not reach the targets, 'thin' is doubled, up to this. "
            + "The chains then grow longer in the same memory."
    )]
    [Limits(AtLeast = 1, AtMost = 100_000)]
    public int? MaxThin { get; init; }

    [Description("The most draws of each chain for which 'log_likelihood' gives every observation's likelihood.")]
    [Limits(AtLeast = 10)]
    public int PointwiseDraws { get; init; } = 2000;

    public bool HasTargets => TargetEss is not null || TargetRhat is not null;

    /// <summary>The most draws that a chain can end with.</summary>
    public int MostDraws => HasTargets ? Math.Max(Draws, MaxDraws) : Draws;

    public IEnumerable<SettingProblem> Check()
    {
        if ((long)Chains * MostDraws > MostRows)
            yield return new("draws", "so many draws cannot fit in a table. Keep fewer, and raise 'thin'.");
    }
}
