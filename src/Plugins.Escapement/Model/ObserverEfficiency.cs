using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>
/// The share of the live fish that a year's surveys see. The paper discusses it, but does not model it. The
/// true share may differ from the stated one by a lognormal factor.
/// </summary>
/// <param name="SdOfLog">The standard deviation of the factor's log. 0 takes the efficiency as known.</param>
internal readonly record struct ObserverEfficiency(double Stated, double SdOfLog = 0)
{
    public bool IsUncertain => SdOfLog > 0;

    /// <summary>The true efficiency over the stated one, at the standard normal deviate <paramref name="z"/>.</summary>
    public double Factor(double z) => Portable.Exp(SdOfLog * z);

    /// <summary>The log prior density of the factor's log, up to a constant.</summary>
    public double LogPrior(double efficiency) =>
        IsUncertain ? Normal.LogDensity(Portable.Log(efficiency / Stated) / SdOfLog) : 0;
}
