using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Sampling;

/// <summary>The model's quantities, by the names and units that they have in the results.</summary>
internal static class Reported
{
    public static Quantity Escapement { get; } = new("escapement", "fish");

    public static Quantity MeetsGoal { get; } = new("p_goal") { IsProbability = true, IsMain = false };

    public static Quantity ArrivalMean { get; } = new("arrival_mean", "day of year") { IsMain = false };

    public static Quantity ArrivalSd { get; } = new("arrival_sd", "days") { IsMain = false };

    public static Quantity StreamLife { get; } = new("stream_life", "days") { IsMain = false };

    public static Quantity Efficiency { get; } = new("observer_efficiency") { IsMain = false };

    public static Quantity MuM { get; } = new("mu_m", "day of year");

    public static Quantity Tau2M { get; } = new("tau2_m", "days^2");

    public static Quantity MuS { get; } = new("mu_s", "ln days");

    public static Quantity Tau2S { get; } = new("tau2_s");

    /// <summary>A quantity's name in one season, such as <c>escapement[1998]</c>.</summary>
    public static string NameIn(this Quantity quantity, Season season) => quantity.In(season.Label).Name;
}
