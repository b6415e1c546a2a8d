using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting;

/// <summary>An estimate as the pages and the terminal print it. A part that does not apply is null.</summary>
internal sealed record EstimateText(
    string Parameter,
    string? Value,
    string? Lower,
    string? Upper,
    string? Mcse,
    string? Ess,
    string? Unit
)
{
    /// <summary>For a normal posterior, the Monte Carlo error of a 2.5% quantile over that of the mean.</summary>
    private const double TailErrorRatio = 2.7;

    /// <summary>A sum of weights may put a probability this far above 1.</summary>
    private const double RoundingError = 1e-9;

    /// <summary>The 95% interval in words. Null if the estimate has neither limit.</summary>
    public string? Interval
    {
        get
        {
            if (Lower is null && Upper is null)
                return null;

            var from = Lower ?? "no limit";
            var to = Upper ?? "no limit";
            return $"{from} to {to}";
        }
    }

    public static EstimateText Of(Estimate estimate) =>
        new(
            estimate.Parameter,
            Value: ExtremeProbability(estimate) ?? Digits.Of(estimate.Value, estimate.Mcse),
            Lower: Digits.Of(estimate.Lower, TailErrorRatio * estimate.Mcse),
            Upper: Digits.Of(estimate.Upper, TailErrorRatio * estimate.Mcse),
            Mcse: OfError(estimate.Mcse),
            Ess: estimate.Ess is { } ess ? Words.Count((long)ess) : null,
            estimate.Unit
        );

    /// <summary>A Monte Carlo error is itself rough, so it gets one digit.</summary>
    public static string? OfError(double? mcse) => mcse is { } error ? Words.Number(error, digits: 1) : null;

    /// <summary>
    /// "under 0.01" or "over 0.99" for a probability within its Monte Carlo error of 0 or 1, because sampling never
    /// shows that one is exactly 0 or 1. Null for any other estimate.
    /// </summary>
    private static string? ExtremeProbability(Estimate estimate)
    {
        // A sampled probability is known by having a Monte Carlo error and no interval.
        if (estimate is not { Lower: null, Mcse: > 0, Value: { } value })
            return null;

        var isExtreme = value is (>= 0 and < 0.01) or (> 0.99 and < 1 + RoundingError);
        var distanceFromCertain = Math.Min(value, 1 - value);
        return isExtreme && distanceFromCertain <= estimate.Mcse ? Words.Probability(value) : null;
    }
}
