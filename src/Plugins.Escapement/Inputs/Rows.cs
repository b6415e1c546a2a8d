using System.ComponentModel;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Escapement.Inputs;

internal sealed record CountRow
{
    [Description("The day of the survey.")]
    public required DateOnly Date { get; init; }

    [Description("Live fish seen. An empty cell is a survey that was not made.")]
    [Limits(AtLeast = 0, AtMost = 1e9)]
    public required double? Count { get; init; }

    [Description("The year in which the run began. If absent, the date's.")]
    [Limits(AtLeast = 1000, AtMost = 3000)]
    public int? Year { get; init; }

    [Description("The stream's name.")]
    public string? Stream { get; init; }

    [Description("The species. One model takes one.")]
    public string? Species { get; init; }

    [Description("The kind of survey, such as aerial.")]
    public string? Method { get; init; }
}

/// <summary>An empty cell leaves the stage's setting in force.</summary>
internal sealed record YearRow
{
    [Description("The year.")]
    public required int Year { get; init; }

    [Description("The stream, if the counts have several.")]
    public string? Stream { get; init; }

    [Description("The mean stream life of this year's fish, in days.")]
    [Limits(AtLeast = 0.5, AtMost = 365)]
    public double? StreamLife { get; init; }

    [Description("Its CV.")]
    [Limits(AtLeast = 0, AtMost = 1)]
    public double? StreamLifeCv { get; init; }

    [Description("The share of the live fish that this year's surveys saw.")]
    [Limits(Above = 0, AtMost = 2)]
    public double? ObserverEfficiency { get; init; }

    [Description("Its CV.")]
    [Limits(AtLeast = 0, AtMost = 1)]
    public double? ObserverEfficiencyCv { get; init; }

    [Description("This year's escapement goal, in fish.")]
    [Limits(Above = 0)]
    public double? Goal { get; init; }
}
