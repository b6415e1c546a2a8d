namespace Pipeline.Plugins.Ssra.Model;

/// <summary>Extension: a prior for q, the <see cref="RecruitmentCurve.Depensation"/>.</summary>
/// <param name="Cdf">Its distribution function.</param>
/// <param name="Quantile">That function's inverse.</param>
/// <param name="Known">The value, if there is only one.</param>
internal sealed record DepensationPrior(Func<double, double> Cdf, Func<double, double> Quantile, double? Known = null)
{
    /// <summary>No curve has a q of 0.</summary>
    private const double LeastDepensation = 1e-6;

    /// <summary>
    /// The q at a quantile of the part of this prior that a steepness allows. Cutting the prior of q in this way
    /// leaves the prior of steepness as it was given.
    /// </summary>
    /// <param name="quantile">From 0 to 1. It is not used if q is known.</param>
    public double At(double steepness, double quantile)
    {
        var highest = RecruitmentCurve.HighestDepensation(steepness);
        var q = Known ?? Quantile(quantile * Cdf(highest));
        return Math.Clamp(q, LeastDepensation, highest);
    }
}
