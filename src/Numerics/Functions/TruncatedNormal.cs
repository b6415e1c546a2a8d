using Pipeline.Numerics.Randomness;

namespace Pipeline.Numerics.Functions;

/// <summary>The standard normal between two limits, however far out they lie.</summary>
public static class TruncatedNormal
{
    /// <summary>Beyond this the tail is below the precision of 1.</summary>
    private const double Far = 8.5;

    /// <summary>ln P(low &lt; Z &lt; high).</summary>
    public static double LogMass(double low, double high)
    {
        if (low + high > 0)
            (low, high) = (-high, -low);
        if (high > Far)
            return 0;

        var upTo = Normal.LogCdf(high);
        return low < -Far && high > 0 ? upTo : upTo + Portable.Log(-Portable.ExpM1(Normal.LogCdf(low) - upTo));
    }

    public static double Draw(RandomStream random, double low, double high)
    {
        if (low + high > 0)
            return -Draw(random, -high, -low);

        // One plain draw usually lands inside. If it does not, inversion gives the same distribution.
        var z = random.NextNormal();
        if (z > low && z < high)
            return z;

        var upTo = Normal.LogCdf(high);
        var logP = upTo + Portable.Log1P(random.NextUniform() * Portable.ExpM1(Normal.LogCdf(low) - upTo));
        return Math.Clamp(logP < -1 ? Normal.LowerQuantile(logP) : Normal.Quantile(Portable.Exp(logP)), low, high);
    }
}
