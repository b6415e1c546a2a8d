namespace Pipeline.Numerics.Functions;

/// <summary>The gamma function and distribution.</summary>
public static class Gamma
{
    private const double StirlingFrom = 12;
    private const int MostTerms = 100_000;

    /// <summary>ln Gamma(x) for x > 0, by Stirling's series after shifting x up.</summary>
    public static double LogGamma(double x)
    {
        if (!(x > 0 && x < double.PositiveInfinity))
            return x >= 0 ? double.PositiveInfinity : double.NaN;

        var shifted = 1.0;
        for (; x < StirlingFrom; x++)
            shifted *= x;

        var w = 1 / (x * x);
        var series =
            1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w * (1.0 / 1680 - w * (1.0 / 1188 - w * (691.0 / 360360)))));
        var stirling = (x - 0.5) * Portable.Log(x) - x + Normal.LogRootTwoPi + series / x;
        return shifted == 1 ? stirling : stirling - Portable.Log(shifted);
    }

    /// <summary>The log density at x > 0.</summary>
    public static double LogDensity(double x, double shape, double scale) =>
        (shape - 1) * Portable.Log(x) - x / scale - shape * Portable.Log(scale) - LogGamma(shape);

    /// <summary>The probability below x, at a scale of 1: the regularised incomplete gamma function.</summary>
    public static double Cdf(double x, double shape) =>
        x < shape + 1 ? LowerSeries(x, shape) : 1 - UpperFraction(x, shape);

    /// <summary>The probability above x, at a scale of 1, accurate in the far tail.</summary>
    public static double Survival(double x, double shape) =>
        x < shape + 1 ? 1 - LowerSeries(x, shape) : UpperFraction(x, shape);

    /// <summary>The smallest x whose <see cref="Cdf"/> reaches p.</summary>
    public static double Quantile(double p, double shape) =>
        p <= 0 ? 0
        : p >= 1 ? double.PositiveInfinity
        : Bisection.FirstNonNegative(x => Cdf(x, shape) >= p, double.PositiveInfinity);

    /// <summary>Abramowitz and Stegun 6.5.29.</summary>
    private static double LowerSeries(double x, double shape)
    {
        if (x <= 0)
            return 0;

        var term = 1 / shape;
        var sum = term;
        for (var n = 1; term > 1e-17 * sum; n++)
            sum += term *= x / (shape + n);
        return sum * Portable.Exp(shape * Portable.Log(x) - x - LogGamma(shape));
    }

    /// <summary>The even part of Abramowitz and Stegun 6.5.31, by Lentz's method.</summary>
    private static double UpperFraction(double x, double shape)
    {
        if (double.IsPositiveInfinity(x))
            return 0;

        var value = x + 1 - shape;
        var numerators = value;
        var denominators = 0.0;
        var change = 0.0;
        for (var n = 1; Math.Abs(change - 1) > 1e-15 && n < MostTerms; n++)
        {
            var above = n * (shape - n);
            var below = x + 2 * n + 1 - shape;
            denominators = 1 / (below + above * denominators);
            numerators = below + above / numerators;
            value *= change = numerators * denominators;
        }

        return Portable.Exp(shape * Portable.Log(x) - x - LogGamma(shape)) / value;
    }
}
