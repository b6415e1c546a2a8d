using Pipeline.Numerics.Functions;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>
/// The values that a family allows, and their map to the unbounded coordinate on which chains move: the log of a gamma
/// or lognormal, the logit of a beta, and a normal in units of its parameter's spread.
/// </summary>
/// <param name="upper">The top of a beta's range.</param>
/// <param name="spread">The parameter's <see cref="Models.FreeParameter.Spread"/>.</param>
internal sealed class FamilySupport(HyperFamily family, double upper, double spread)
{
    // A coordinate is infinite at an edge of the support, so values are kept this far inside it.
    private const double SmallestPositiveValue = 1e-9;
    private const double LowestShareOfUpper = 1e-6;
    private const double HighestShareOfUpper = 0.99;

    public double ToCoordinate(double value) =>
        family switch
        {
            HyperFamily.Normal => value / spread,
            HyperFamily.Beta => Portable.Log(value / (upper - value)),
            _ => Portable.Log(value),
        };

    public double ToValue(double coordinate) =>
        family switch
        {
            HyperFamily.Normal => coordinate * spread,
            HyperFamily.Beta => upper / (1 + Portable.Exp(-coordinate)),
            _ => Portable.Exp(coordinate),
        };

    /// <summary>The nearest value that lies safely inside the support.</summary>
    public double Clamp(double value) =>
        family switch
        {
            HyperFamily.Normal => value,
            HyperFamily.Beta => Math.Clamp(value, LowestShareOfUpper * upper, HighestShareOfUpper * upper),
            _ => Math.Max(value, SmallestPositiveValue),
        };

    public SufficientStatistics StatisticsOf(double value) =>
        family switch
        {
            HyperFamily.Normal => new(value, 0),
            HyperFamily.Beta => new(Portable.Log(value / upper), Portable.Log1P(-value / upper)),
            _ => new(Portable.Log(value), value),
        };
}
