using System.Text.Json.Serialization;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Settings;

namespace Pipeline.Sdk.Models;

/// <summary>A row of the table <c>estimates</c>. A value is null where it does not apply.</summary>
public sealed record Estimate
{
    public required string Parameter { get; init; }

    public string? Unit { get; init; }

    /// <summary>The maximum likelihood estimate, the posterior median, or a probability.</summary>
    [Named("estimate")]
    [JsonPropertyName("estimate")]
    public double? Value { get; init; }

    public double? Mean { get; init; }

    public double? Sd { get; init; }

    [Named("q2.5")]
    [JsonPropertyName("q2.5")]
    public double? Lower { get; init; }

    [Named("q97.5")]
    [JsonPropertyName("q97.5")]
    public double? Upper { get; init; }

    /// <summary>The Monte Carlo standard error of the mean.</summary>
    public double? Mcse { get; init; }

    public double? Ess { get; init; }

    public double? Rhat { get; init; }

    public static Estimate Of(Quantity quantity, PosteriorSummary posterior) =>
        new()
        {
            Parameter = quantity.Name,
            Unit = quantity.Unit,
            Value = quantity.IsProbability ? posterior.Mean : posterior.Median,
            Mean = posterior.Mean,
            Sd = posterior.Sd,
            Lower = quantity.IsProbability ? null : posterior.Lower,
            Upper = quantity.IsProbability ? null : posterior.Upper,

            // An event that no draw shows may still have a chance near 1 / ESS.
            Mcse = quantity.IsProbability ? Math.Max(posterior.Mcse, Math.Min(0.5, 1 / posterior.Ess)) : posterior.Mcse,
            Ess = posterior.Ess,
        };
}
