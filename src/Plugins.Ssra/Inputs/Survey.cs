using Pipeline.Plugins.Ssra.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>The observations of one index of abundance, laid out by the model's steps.</summary>
internal sealed record Survey
{
    public required string Name { get; init; }

    /// <summary>What it measures.</summary>
    public required AbundanceIndex Index { get; init; }

    /// <summary>Whether that is the mid-year vulnerable biomass, which the kernels have already.</summary>
    public required bool IsVulnerableBiomass { get; init; }

    /// <summary>Whether it is fitted by level, and not by gradient.</summary>
    public required bool IsByLevel { get; init; }

    /// <summary>The index itself. Its standard error is its value times its CV.</summary>
    public required Observation?[] Values { get; init; }

    /// <summary>Each value over the one before. A survey that is fitted by level has none.</summary>
    public required Observation?[] Lambdas { get; init; }

    /// <summary>The steps whose prediction is needed, for a value or as the base of a lambda.</summary>
    public required bool[] IsTaken { get; init; }

    /// <summary>The prior of an sd of the log index, which is added in quadrature to each value's own.</summary>
    public required Prior ExtraSdPrior { get; init; }

    /// <summary>The extra sd if it is fixed, and 0 if it is estimated.</summary>
    public double FixedExtraSd => ExtraSdPrior.Fixed ?? 0;

    /// <summary>The extra sd's name among the estimates.</summary>
    public string ExtraSdName => $"extra_sd[{Name}]";

    /// <summary>The extra sd's place in the settings.</summary>
    public string ExtraSdSetting => $"indices.{Name}.extra_sd";

    /// <summary>The last step before this one on which it was taken, or -1.</summary>
    public int PreviousStep(int step) => IsTaken.AsSpan(0, step).LastIndexOf(true);
}
