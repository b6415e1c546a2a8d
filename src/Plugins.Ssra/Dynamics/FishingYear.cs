using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>All that is known of one year.</summary>
internal sealed record FishingYear
{
    public required int Year { get; init; }

    public required double Landings { get; init; }

    /// <summary>Whether this year's recruits stray from the curve.</summary>
    public bool HasDeviation { get; init; }

    public double LowestF { get; init; }

    public required double HighestF { get; init; }

    /// <summary>Whether the year is only predicted. Its landings are taken if they can be, and nothing weighs the particles.</summary>
    public bool IsForecast { get; init; }

    /// <summary>Total mortality, F + M*.</summary>
    public Observation? Mortality { get; init; }
}
