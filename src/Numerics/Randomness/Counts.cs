using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Randomness;

/// <summary>
/// Turns one standard normal draw into a binomial or Poisson count that rises with the draw. Use it to simulate
/// survivors or recoveries: each count uses exactly one draw, so simulations of different plans stay in step and differ
/// only by the plan.
/// </summary>
/// <remarks>A small count inverts its distribution exactly. A large one is a normal corrected for skew.</remarks>
public static class Counts
{
    /// <summary>A count with at least this mean is approximated.</summary>
    private const double LargeMean = 30;

    // A count with a mean under 0.001 is zero with a probability above 0.999, which is more than that of z being
    // under 3. Such a pair therefore gives zero, with no need to work out the probabilities.
    private const double TinyMean = 0.001;
    private const double OrdinaryZ = 3;

    /// <summary>Inversion stops at a count this improbable, in case rounding keeps it from ever reaching z.</summary>
    private const double NegligibleProbability = 1e-20;

    /// <summary>The number of successes in so many trials, each with probability p.</summary>
    /// <param name="z">A standard normal draw.</param>
    public static double Binomial(double trials, double p, double z)
    {
        if (p > 0.5)
            return trials - Binomial(trials, 1 - p, -z);
        if (trials <= 0 || p <= 0)
            return 0;

        var mean = trials * p;
        if (mean < TinyMean && z < OrdinaryZ)
            return 0;
        if (mean >= LargeMean)
            return Math.Min(trials, Approximate(mean, variance: mean * (1 - p), skew: 1 - 2 * p, z));

        var remaining = Normal.Cdf(z);
        var probability = Portable.Exp(trials * Portable.Log1P(-p));
        var count = 0;
        while (remaining > probability && count < trials && probability > NegligibleProbability)
        {
            remaining -= probability;
            probability = probability * (trials - count) / (count + 1) * p / (1 - p);
            count++;
        }

        return count;
    }

    /// <summary>A Poisson count with the given mean.</summary>
    /// <param name="z">A standard normal draw.</param>
    public static double Poisson(double mean, double z)
    {
        if (mean <= 0)
            return 0;
        if (mean >= LargeMean)
            return Approximate(mean, variance: mean, skew: 1, z);

        var remaining = Normal.Cdf(z);
        var probability = Portable.Exp(-mean);
        var count = 0;
        while (remaining > probability && probability > NegligibleProbability)
        {
            remaining -= probability;
            probability = probability * mean / (count + 1);
            count++;
        }

        return count;
    }

    /// <summary>The Cornish-Fisher expansion, rounded to a count.</summary>
    /// <param name="skew">The third central moment over the variance.</param>
    private static double Approximate(double mean, double variance, double skew, double z)
    {
        // Rounding adds 1/12 to the variance, and the term for skew adds skew^2 / 18, so both are taken off first.
        var sd = Math.Sqrt(variance - 1.0 / 12 - skew * skew / 18);
        var skewTerm = skew * (z * z - 1) / 6;
        return Math.Max(0, Math.Round(mean + sd * z + skewTerm));
    }
}
