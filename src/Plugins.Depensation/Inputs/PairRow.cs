using System.ComponentModel;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Depensation.Inputs;

/// <summary>A row of the port <c>stocks</c>, without its taxon, whose column the settings name.</summary>
internal sealed record PairRow
{
    private const string AmountRemedy =
        "It may be a log, or a code for a missing value. "
        + "Give the amount itself, or list the code in the ingest setting 'missing'.";

    [Description("The stock's name.")]
    public required string Stock { get; init; }

    [Description("The year.")]
    [Limits(AtLeast = 0, AtMost = 3000)]
    public required int Year { get; init; }

    [Description("Spawners or spawning biomass, in any unit.")]
    [Limits(AtLeast = 0, Remedy = AmountRemedy)]
    public required double? Spawners { get; init; }

    [Description("Recruits, in any unit.")]
    [Limits(AtLeast = 0, Remedy = AmountRemedy)]
    public required double? Recruits { get; init; }

    [Description("This stock's own lag, in place of the setting.")]
    [Limits(AtLeast = 0, AtMost = 50, Remedy = DepensationSettings.LagRemedy)]
    public int? Lag { get; init; }

    [Description("True for a new stock.")]
    public bool? New { get; init; }
}
