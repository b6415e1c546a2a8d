using System.ComponentModel;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>A row of the input <c>years</c>. An empty cell leaves the stage's setting in force.</summary>
internal sealed record YearRow
{
    [Description("The year.")]
    public required int Year { get; init; }

    [Description("The stream, if the counts have several.")]
    public string? Stream { get; init; }

    [Description("The mean stream life of this year's fish, in days.")]
    [Limits(AtLeast = EscapementSettings.ShortestLife, AtMost = EscapementSettings.LongestLife, Remedy = Remedies.Life)]
    public double? StreamLife { get; init; }

    [Description("Its CV.")]
    [Limits(AtLeast = 0, AtMost = 1, Remedy = Remedies.Cv)]
    public double? StreamLifeCv { get; init; }

    [Description("The share of the live fish that this year's surveys saw.")]
    [Limits(Above = 0, AtMost = 2, Remedy = Remedies.Efficiency)]
    public double? ObserverEfficiency { get; init; }

    [Description("Its CV.")]
    [Limits(AtLeast = 0, AtMost = 1, Remedy = Remedies.Cv)]
    public double? ObserverEfficiencyCv { get; init; }

    [Description("This year's escapement goal, in fish.")]
    [Limits(Above = 0)]
    public double? Goal { get; init; }
}
