using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>The priors of hyperparameters for which the settings give none. docs/hierarchies.md states these.</summary>
internal static class VaguePriors
{
    private const double SmallestPositiveValue = 1e-4;
    private const double LargestPositiveValue = 1e4;
    private const double LargestSdOfLog = 10;

    /// <summary>At a correlation of 1, two parameters have no joint density.</summary>
    private const double StrongestCorrelation = 0.99;

    /// <summary>A normal's mean is flat over the parameter's own range. Every other omega is positive.</summary>
    public static Prior Omega(HyperFamily family, FreeParameter parameter) =>
        family == HyperFamily.Normal ? Flat(parameter.Lower, parameter.Upper) : AnyPositiveValue();

    /// <summary>A standard deviation is flat from 0.</summary>
    public static Prior Omega2(HyperFamily family, FreeParameter parameter) =>
        family switch
        {
            HyperFamily.Normal => Flat(0, parameter.Upper - parameter.Lower),
            HyperFamily.Lognormal => Flat(0, LargestSdOfLog),
            _ => AnyPositiveValue(),
        };

    public static Prior Slope(double sd) =>
        new()
        {
            Normal = new NormalPrior { Mean = 0, Sd = sd },
        };

    public static Prior Correlation() => Flat(-StrongestCorrelation, StrongestCorrelation);

    private static Prior Flat(double lower, double upper) => new() { Uniform = [lower, upper] };

    private static Prior AnyPositiveValue() => new() { LogUniform = [SmallestPositiveValue, LargestPositiveValue] };
}
