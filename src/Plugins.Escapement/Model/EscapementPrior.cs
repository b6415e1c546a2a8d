using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>The shape of <see cref="EscapementPrior"/>.</summary>
internal enum EscapementPriorShape
{
    /// <summary>Flat in E from 0, as in the paper.</summary>
    Uniform,

    /// <summary>
    /// Flat in ln E, which is our default. A uniform prior favours runs that came when nobody looked.
    /// </summary>
    LogUniform,
}

/// <summary>
/// p(E_y) of "Prior specification". The paper's is U(0, infinity). If a year has no count after its peak, a run of any
/// size can hide where nobody looked, and that posterior is improper. So we end the prior at a multiple of the year's
/// peak count. It applies to the visible escapement, which is E times observer efficiency.
/// </summary>
/// <param name="MaxPeaks">That multiple.</param>
internal readonly record struct EscapementPrior(EscapementPriorShape Shape, double MaxPeaks, double PeakCount)
{
    /// <summary>
    /// The upper limit of the visible escapement. A shorter stream life implies more fish. The limit is scaled to
    /// match, so that the prior does not favour one stream life over another. A fixed limit would favour short lives.
    /// </summary>
    public double UpperLimit(double logLifeFactor)
    {
        // The sampler asks at every step, and stream life is usually known, so the exponential is worth avoiding.
        var lifeAdjustment = logLifeFactor == 0 ? 1 : Portable.Exp(-logLifeFactor);
        return MaxPeaks * PeakCount * lifeAdjustment;
    }

    /// <summary>The log density of ln E, up to a constant. It is the density of E, multiplied by E.</summary>
    public double LogDensityOnLogScale(double visible, double logLifeFactor)
    {
        var shareOfLimit = visible / UpperLimit(logLifeFactor);
        if (shareOfLimit is not <= 1)
            return double.NegativeInfinity;

        if (Shape == EscapementPriorShape.Uniform)
            return Portable.Log(shareOfLimit);

        // A log-uniform prior needs a lower limit too. It is 1 / MaxPeaks of the peak count, scaled like the upper.
        var reachesLowerLimit = shareOfLimit * MaxPeaks * MaxPeaks >= 1;
        return reachesLowerLimit ? 0 : double.NegativeInfinity;
    }
}
