using System.ComponentModel;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Ssra.Stages.Advice;

/// <summary>As much of the table <c>outcomes</c>, from the stage <c>plan</c>, as the advice reads.</summary>
internal sealed record OutcomeRow
{
    [Description("The plan.")]
    public required string Plan { get; init; }

    [Description("The outcome.")]
    public required string Outcome { get; init; }

    [Description("Its mean.")]
    public required double Mean { get; init; }

    [Description("Its median.")]
    public required double? Median { get; init; }

    [Description("Its 2.5% quantile.")]
    [Named("q2.5")]
    public required double? Lower { get; init; }

    [Description("Its 97.5% quantile.")]
    [Named("q97.5")]
    public required double? Upper { get; init; }
}
