using System.ComponentModel;
using Pipeline.Sdk.Settings;

namespace Schaefer.Inputs;

/// <summary>
/// One row of the user's table. Each property is a column, whose type and limits are checked before the model sees it.
/// </summary>
internal sealed record YearRow
{
    [Description("The year. Every one needs a row, in order.")]
    public required int Year { get; init; }

    [Description("The catch, in tonnes.")]
    [Limits(AtLeast = 0)]
    public required double Catch { get; init; }

    [Description("An index of biomass at the start of the year. Empty where there was no survey.")]
    [Limits(Above = 0)]
    public required double? Index { get; init; }
}
