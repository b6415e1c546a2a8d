using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Randomness;

/// <summary>
/// Binomial and Poisson counts, each from one standard normal draw and rising with it, so that simulations of different plans
/// stay in step. Small counts invert the distribution exactly. Large ones use the normal with a correction for skew.
/// </summary>
public static class Counts
{
    private const double LargeFrom = 30;

    public static double Binomial(double trials, double p, double z)
    {
        if (p > 0.5)
            return trials - Binomial(trials, 1 - p, -z);

        // A count with a mean under 0.001 is 0 more often than z is under 3.
        if (trials <= 0 || p <= 0 || (trials * p < 0.001 && z < 3))
            return 0;
        if (trials * p >= LargeFrom)
            return Math.Min(trials, Large(trials * p, trials * p * (1 - p), 1 - 2 * p, z));

        var left = Normal.Cdf(z);
        var mass = Portable.Exp(trials * Portable.Log1P(-p));
        var count = 0;
        for (; left > mass && count < trials && mass > 1e-20; count++)
            (left, mass) = (left - mass, mass * (trials - count) / (count + 1) * p / (1 - p));
        return count;
    }

    public static double Poisson(double mean, double z)
    {
        if (mean <= 0 || mean >= LargeFrom)
            return mean <= 0 ? 0 : Large(mean, mean, 1, z);

        var left = Normal.Cdf(z);
        var mass = Portable.Exp(-mean);
        var count = 0;
        for (; left > mass && mass > 1e-20; count++)
            (left, mass) = (left - mass, mass * mean / (count + 1));
        return count;
    }

    /// <summary>The Cornish-Fisher expansion. Rounding adds 1/12 to the variance, which is taken off first.</summary>
    private static double Large(double mean, double variance, double skew, double z) =>
        Math.Max(0, Math.Round(mean + Math.Sqrt(variance - 1.0 / 12 - skew * skew / 18) * z + skew * (z * z - 1) / 6));
}
