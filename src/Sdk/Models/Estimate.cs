using System.Text.Json.Serialization;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Settings;

namespace Pipeline.Sdk.Models;

/// <summary>
/// One quantity's estimate, as a row of the table <c>estimates</c>. A stage that fits a model writes these, and a model
/// reads them in <see cref="IModel.Conclude"/>. A value is null where it does not apply. To read such a table from a
/// port, use <see cref="EstimateRow"/>.
/// </summary>
public sealed record Estimate
{
    /// <summary>No probability has a standard deviation above this.</summary>
    private const double LargestProbabilityError = 0.5;

    /// <summary>The quantity's name. It may be a derived quantity or an outcome, as well as a parameter.</summary>
    public required string Parameter { get; init; }

    /// <summary>The quantity's unit, if it has one.</summary>
    public string? Unit { get; init; }

    /// <summary>The maximum likelihood estimate, the posterior median, or a probability.</summary>
    [Named("estimate")]
    [JsonPropertyName("estimate")]
    public double? Value { get; init; }

    /// <summary>The mean of the draws.</summary>
    public double? Mean { get; init; }

    /// <summary>The standard deviation of the draws, or the standard error of a maximum likelihood estimate.</summary>
    public double? Sd { get; init; }

    /// <summary>The lower end of the 95% interval.</summary>
    [Named("q2.5")]
    [JsonPropertyName("q2.5")]
    public double? Lower { get; init; }

    /// <summary>The upper end of the 95% interval.</summary>
    [Named("q97.5")]
    [JsonPropertyName("q97.5")]
    public double? Upper { get; init; }

    /// <summary>The Monte Carlo standard error of the mean.</summary>
    public double? Mcse { get; init; }

    /// <summary>The effective sample size: how many independent draws would be as informative.</summary>
    public double? Ess { get; init; }

    /// <summary>R-hat, which is near 1 when the chains agree.</summary>
    public double? Rhat { get; init; }

    /// <summary>
    /// The estimate from a summary of draws: their median and interval, or for an event its probability alone.
    /// </summary>
    public static Estimate Of(Quantity quantity, PosteriorSummary posterior)
    {
        var estimate = new Estimate
        {
            Parameter = quantity.Name,
            Unit = quantity.Unit,
            Mean = posterior.Mean,
            Sd = posterior.Sd,
            Ess = posterior.Ess,
        };
        if (quantity.IsProbability)
        {
            // An event that no draw shows may still have a chance near 1 / ESS, so its error is never put below that.
            var smallestError = Math.Min(LargestProbabilityError, 1 / posterior.Ess);
            return estimate with { Value = posterior.Mean, Mcse = Math.Max(posterior.Mcse, smallestError) };
        }

        return estimate with
        {
            Value = posterior.Median,
            Lower = posterior.Lower,
            Upper = posterior.Upper,
            Mcse = posterior.Mcse,
        };
    }
}
