using System.ComponentModel;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>A row of the input <c>lives</c>, which is one tagged fish or the mean of one day's.</summary>
internal sealed record LifeRow
{
    [Description("The day on which the fish entered.")]
    public required DateOnly Date { get; init; }

    [Description("The days that it then lived in the stream.")]
    [Limits(AtLeast = 0, AtMost = EscapementSettings.LongestLife, Remedy = Remedies.Life)]
    public required double Life { get; init; }

    [Description(
        "The mean day of entry of its whole run, as from a weir. If absent, the mean of its stream's and year's dates."
    )]
    public DateOnly? MeanDate { get; init; }

    [Description("The stream's name.")]
    public string? Stream { get; init; }

    [Description("The year in which the run began. If absent, the date's.")]
    public int? Year { get; init; }
}
