namespace Pipeline.Numerics.Functions;

/// <summary>The standard normal distribution, accurate in its far tails.</summary>
public static class Normal
{
    /// <summary>ln sqrt(2 pi).</summary>
    public const double LogRootTwoPi = 0.9189385332046728;

    private const double RootHalf = 0.7071067811865476;
    private const double RootTwoPi = 2.5066282746310007;

    // Chebyshev series of (1 + 2x) exp(x^2) erfc(x) in t = (x - 4) / (x + 4), fitted at 60 nodes in 50-digit arithmetic.
    private static readonly double[] Chebyshev =
    [
        1.1774832005374487,
        -0.007260796620301901,
        -0.081265123236185,
        0.06009212804122225,
        -0.02875393558027666,
        0.01059566336347286,
        -0.003136927294554264,
        0.0007456494372536184,
        -0.0001369696503010054,
        1.7183861600300937e-05,
        -7.158364623450346e-07,
        -2.4261399442449534e-07,
        5.5765709395703566e-08,
        -2.1057869513809494e-09,
        -1.1717889351884957e-09,
        1.9098355172456688e-10,
        1.408871764208813e-11,
        -6.901108320480815e-12,
        9.167958364111294e-14,
        2.1454508286554553e-13,
        -1.4716575027010623e-14,
        -6.668675118770408e-15,
        7.504598509880083e-16,
        2.22009300666632e-16,
        -3.1704898956330886e-17,
        -8.193570309884333e-18,
    ];

    public static double LogDensity(double z) => -0.5 * z * z - LogRootTwoPi;

    public static double LogDensity(double x, double mean, double sd) => LogDensity((x - mean) / sd) - Portable.Log(sd);

    public static double Cdf(double z)
    {
        if (Math.Abs(z) > 40)
            return z > 0 ? 1 : 0;

        // The head's square is exact, so the exponent loses nothing to rounding far out.
        var head = Math.Floor(z * 64) / 64;
        var tail =
            ScaledTail(Math.Abs(z)) * Portable.Exp(-0.5 * head * head) * Portable.Exp(-0.5 * (z - head) * (z + head));
        return z > 0 ? 1 - tail : tail;
    }

    public static double LogCdf(double z)
    {
        if (double.IsNegativeInfinity(z))
            return z;
        return z > 0 ? Portable.Log1P(-Cdf(-z)) : Portable.Log(ScaledTail(-z)) - 0.5 * z * z;
    }

    public static double Quantile(double p)
    {
        if (p == 0.5)
            return 0;
        return p > 0.5 ? -LowerQuantile(Portable.Log(1 - p)) : LowerQuantile(Portable.Log(p));
    }

    /// <summary>The z whose lower tail has the given log probability, which is at most ln(1/2).</summary>
    internal static double LowerQuantile(double logP)
    {
        if (!double.IsFinite(logP))
            return logP;

        // Abramowitz and Stegun 26.2.23 is good to 5e-4, and each of Halley's steps triples the digits.
        var t = Math.Sqrt(-2 * logP);
        var z = (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) - t;
        for (var i = 0; i < 2; i++)
        {
            var tail = ScaledTail(-z);
            var slope = 1 / (RootTwoPi * tail);
            var step = (Portable.Log(tail) - 0.5 * z * z - logP) / slope;
            z -= step / (1 + 0.5 * step * (z + slope));
        }

        return z;
    }

    /// <summary>P(Z > z) exp(z^2 / 2), for z from zero (or a hair below) up.</summary>
    private static double ScaledTail(double z)
    {
        var x = z * RootHalf;
        var t = (x - 4) / (x + 4);
        var next = 0.0;
        var afterNext = 0.0;
        for (var k = Chebyshev.Length - 1; k > 0; k--)
            (next, afterNext) = (2 * t * next + (Chebyshev[k] - afterNext), next);
        return 0.5 * (t * next - afterNext + Chebyshev[0]) / (1 + 2 * x);
    }
}
