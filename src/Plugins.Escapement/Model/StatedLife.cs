using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>
/// What the user says of a year's stream life. The paper takes phi1 and phi2 of equation 3 as known. We extend that in
/// two ways: the user may give the run's mean life in place of phi1, and the true life may differ from the stated one
/// by a lognormal factor.
/// </summary>
/// <param name="Days">phi1, or the mean life of the run's fish if <paramref name="IsMean"/> is set.</param>
/// <param name="Phi2">As in <see cref="StreamLife"/>. It is always taken as known.</param>
/// <param name="SdOfLog">The standard deviation of the factor's log. 0 takes the life as known.</param>
internal sealed record StatedLife(double Days, double Phi2, bool IsMean = false, double SdOfLog = 0)
{
    public bool IsUncertain => SdOfLog > 0;

    /// <summary>The true value of <see cref="Days"/>.</summary>
    public double TrueDays(double logFactor) => Days * Portable.Exp(logFactor);

    /// <summary>The log prior density of the factor's log, up to a constant.</summary>
    public double LogPrior(double logFactor) => IsUncertain ? Normal.LogDensity(logFactor / SdOfLog) : 0;

    /// <summary>Equation 3 for a run with these arrivals.</summary>
    public StreamLife For(Arrivals arrivals, double logFactor)
    {
        var phi1 = IsMean ? TrueDays(logFactor) / MeanLifeOverPhi1(arrivals) : TrueDays(logFactor);
        return new StreamLife(phi1, Phi2);
    }

    private double MeanLifeOverPhi1(Arrivals arrivals)
    {
        var unitLife = new StreamLife(Phi1: 1, Phi2);
        return arrivals.Window.Days.Sum(day => arrivals.Share(day) * unitLife.Days(day - arrivals.MeanDay));
    }
}
