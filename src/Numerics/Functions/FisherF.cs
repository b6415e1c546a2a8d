namespace Pipeline.Numerics.Functions;

/// <summary>The F distribution. With one degree of freedom above, it is that of Student's t squared.</summary>
public static class FisherF
{
    /// <summary>Past this the beta function loses more digits than the chi-squared limit does.</summary>
    private const double LimitFrom = 1e8;

    /// <param name="below">The denominator's degrees of freedom, which may be infinite.</param>
    public static double Quantile(double p, double above, double below)
    {
        if (below > LimitFrom)
            return 2 * Gamma.Quantile(p, above / 2) / above;

        var share = Beta.Quantile(p, above / 2, below / 2);
        return below * share / (above * (1 - share));
    }

    /// <summary>The probability of a value above x.</summary>
    public static double Survival(double x, double above, double below) =>
        below > LimitFrom
            ? Gamma.Survival(above * x / 2, above / 2)
            : Beta.Cdf(below / (below + above * x), below / 2, above / 2);
}
