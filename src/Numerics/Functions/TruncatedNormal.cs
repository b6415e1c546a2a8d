using Pipeline.Numerics.Randomness;

namespace Pipeline.Numerics.Functions;

/// <summary>
/// The standard normal distribution between two limits, however far into a tail they lie. Use it for a normal prior or
/// random effect that has bounds, after standardising the bounds.
/// </summary>
/// <remarks>An interval that lies mostly above zero is reflected, because the lower tail keeps more digits.</remarks>
public static class TruncatedNormal
{
    /// <summary>Beyond this many standard deviations, the tail is too small to change a probability near 1.</summary>
    private const double Far = 8.5;

    /// <summary>Below this log probability, the quantile is found from the log, which cannot underflow.</summary>
    private const double LogLowerTail = -1;

    /// <summary>ln P(low &lt; Z &lt; high). Subtract it from a normal log density to truncate that density.</summary>
    public static double LogMass(double low, double high)
    {
        if (low + high > 0)
            return LogMass(-high, -low);
        if (high > Far)
            return 0;

        var logBelowHigh = Normal.LogCdf(high);
        if (low < -Far && high > 0)
            return logBelowHigh;

        return logBelowHigh + Portable.Log(ShareAbove(low, logBelowHigh));
    }

    /// <summary>A standard normal draw that lies between the limits.</summary>
    public static double Draw(RandomStream random, double low, double high)
    {
        if (low + high > 0)
            return -Draw(random, -high, -low);

        // One plain draw usually lands inside. If it does not, inversion gives the same distribution.
        var plain = random.NextNormal();
        if (plain > low && plain < high)
            return plain;

        var logBelowHigh = Normal.LogCdf(high);
        var logP = logBelowHigh + Portable.Log1P(random.NextUniform() * -ShareAbove(low, logBelowHigh));
        var inverted = logP < LogLowerTail ? Normal.LowerQuantile(logP) : Normal.Quantile(Portable.Exp(logP));
        return Math.Clamp(inverted, low, high);
    }

    /// <summary>Of the probability below the upper limit, the share that is above the lower limit.</summary>
    private static double ShareAbove(double low, double logBelowHigh) =>
        -Portable.ExpM1(Normal.LogCdf(low) - logBelowHigh);
}
