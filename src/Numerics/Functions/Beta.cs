namespace Pipeline.Numerics.Functions;

/// <summary>The beta function and distribution.</summary>
public static class Beta
{
    private const int MostTerms = 100_000;

    public static double LogBeta(double a, double b) => Gamma.LogGamma(a) + Gamma.LogGamma(b) - Gamma.LogGamma(a + b);

    /// <summary>The log density at x, strictly between 0 and 1.</summary>
    public static double LogDensity(double x, double a, double b) =>
        (a - 1) * Portable.Log(x) + (b - 1) * Portable.Log1P(-x) - LogBeta(a, b);

    /// <summary>The regularised incomplete beta function.</summary>
    public static double Cdf(double x, double a, double b)
    {
        if (x <= 0 || x >= 1)
            return x <= 0 ? 0 : 1;

        var front = Portable.Exp(a * Portable.Log(x) + b * Portable.Log1P(-x) - LogBeta(a, b));
        return x < (a + 1) / (a + b + 2)
            ? front / (a * ContinuedFraction(x, a, b))
            : 1 - front / (b * ContinuedFraction(1 - x, b, a));
    }

    /// <summary>The smallest x whose <see cref="Cdf"/> reaches p.</summary>
    public static double Quantile(double p, double a, double b)
    {
        if (!(p > 0 && p < 1))
            return p is 0 or 1 ? p : double.NaN;

        return Bisection.FirstNonNegative(x => !(Cdf(x, a, b) < p), 1);
    }

    /// <summary>1 + d1 / (1 + d2 / (1 + ...)) of Abramowitz and Stegun 26.5.8, by Lentz's method.</summary>
    private static double ContinuedFraction(double x, double a, double b)
    {
        var value = 1.0;
        var numerators = 1.0;
        var denominators = 0.0;
        for (var n = 1; n < MostTerms; n++)
        {
            double m = n / 2;
            var d = (n % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m)) * x / ((a + n - 1) * (a + n));
            denominators = 1 / AwayFromZero(1 + d * denominators);
            numerators = AwayFromZero(1 + d / numerators);
            var change = numerators * denominators;
            value *= change;
            if (n % 2 == 1 && !(Math.Abs(change - 1) > 1e-15))
                return value;
        }

        return double.NaN;
    }

    private static double AwayFromZero(double x) => Math.Abs(x) < 1e-300 ? 1e-300 : x;
}
