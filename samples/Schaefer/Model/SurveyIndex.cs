using Pipeline.Numerics.Functions;

namespace Schaefer.Model;

/// <summary>An index in proportion to biomass, with lognormal errors: ln I ~ Normal(ln(q B), sigma^2).</summary>
/// <param name="Catchability">q, the index that one tonne of biomass gives.</param>
/// <param name="SdOfLog">sigma, the standard deviation of ln I.</param>
internal readonly record struct SurveyIndex(double Catchability, double SdOfLog)
{
    public double VarianceOfLog => SdOfLog * SdOfLog;

    /// <summary>ln(q B). Portable's functions give the same bits on every machine, and those of Math do not.</summary>
    public double ExpectedLogIndex(double biomass) => Portable.Log(Catchability * biomass);

    public double LogLikelihood(double logIndex, double biomass) =>
        Normal.LogDensity(logIndex, ExpectedLogIndex(biomass), SdOfLog);
}
