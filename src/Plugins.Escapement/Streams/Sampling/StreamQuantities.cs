using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>The quantities that only this model has, by their names in the results.</summary>
internal static class StreamQuantities
{
    public static Quantity Apparent { get; } = new("apparent_escapement", "fish") { IsMain = false };

    public static Quantity WithoutTotal { get; } = new("without_total", "fish") { IsMain = false };

    public static Quantity RegionalError { get; } = new("regional_error") { IsMain = false };

    public static Quantity LocalError { get; } = new("local_error") { IsMain = false };

    public static Quantity ErrorSpread { get; } = new("error_spread") { IsMain = false };

    public static Quantity CountSd { get; } = new("count_sd") { IsMain = false };
}
