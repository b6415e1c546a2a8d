using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>An index of abundance, laid out by the model's steps.</summary>
internal sealed record Survey
{
    public required string Name { get; init; }

    /// <summary>What one fish of each class adds to the index: its selectivity, times its weight for biomass.</summary>
    public required double[] Contributions { get; init; }

    /// <summary>The share of the year gone when it is taken.</summary>
    public required double Timing { get; init; }

    /// <summary>Whether it is the mid-year vulnerable biomass, which the model has already.</summary>
    public required bool IsOfFishery { get; init; }

    public required bool IsByLevel { get; init; }

    /// <summary>The index itself. Its standard error is its value times its CV.</summary>
    public required Observation?[] Values { get; init; }

    /// <summary>Each value over the one before, unless it is fitted by level.</summary>
    public required Observation?[] Ratios { get; init; }

    /// <summary>The steps whose prediction is needed, for a value or as a ratio's base.</summary>
    public required bool[] IsTaken { get; init; }

    /// <summary>The prior of an sd of the log index that is added to its own.</summary>
    public required Prior ExtraPrior { get; init; }

    public double ExtraSd => ExtraPrior.Fixed ?? 0;

    public static double LogVariance(Observation value) =>
        Portable.Log1P(value.Se * value.Se / (value.Value * value.Value));

    /// <summary>The last step before this one on which it was taken, or -1.</summary>
    public int Previous(int step) => IsTaken.AsSpan(0, step).LastIndexOf(true);
}
