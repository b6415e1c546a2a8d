namespace Pipeline.Numerics.Functions;

/// <summary>
/// The F distribution, for comparing variances or nested least-squares fits. With one degree of freedom in the
/// numerator it is the distribution of Student's t squared, so it also gives t tests and intervals.
/// </summary>
public static class FisherF
{
    /// <summary>
    /// With more degrees of freedom than this in the denominator, the chi-squared limit is more accurate than the beta
    /// function.
    /// </summary>
    private const double ChiSquaredFrom = 1e8;

    /// <summary>The value that has probability p below it.</summary>
    /// <param name="above">The numerator's degrees of freedom.</param>
    /// <param name="below">The denominator's degrees of freedom, which may be infinite.</param>
    public static double Quantile(double p, double above, double below)
    {
        if (below > ChiSquaredFrom)
            return 2 * Gamma.Quantile(p, above / 2) / above;

        var share = Beta.Quantile(p, above / 2, below / 2);
        return below * share / (above * (1 - share));
    }

    /// <summary>The probability of a value greater than x, which is the p-value of an F test.</summary>
    /// <param name="above">The numerator's degrees of freedom.</param>
    /// <param name="below">The denominator's degrees of freedom, which may be infinite.</param>
    public static double Survival(double x, double above, double below)
    {
        if (below > ChiSquaredFrom)
            return Gamma.Survival(above * x / 2, above / 2);

        return Beta.Cdf(below / (below + above * x), below / 2, above / 2);
    }
}
