using MathNet.Numerics;

namespace Pipeline.Numerics.Functions;

/// <summary>
/// The normal distribution, accurate in its far tails and with the same bits on every machine. Use it for normal and
/// lognormal likelihoods. A method that takes no mean and standard deviation is for the standard normal.
/// </summary>
public static class Normal
{
    /// <summary>ln sqrt(2 pi), the constant in the log density.</summary>
    public const double LogRootTwoPi = Constants.LogSqrt2Pi;

    /// <summary>Beyond this many standard deviations, the tail is smaller than the smallest double.</summary>
    private const double UnderflowFrom = 40;

    /// <summary>
    /// The Chebyshev series of (1 + 2x) exp(x^2) erfc(x) in t = (x - 4) / (x + 4). It was fitted at 60 nodes in
    /// 50-digit arithmetic.
    /// </summary>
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

    /// <summary>The log of the standard normal density at z.</summary>
    public static double LogDensity(double z) => -0.5 * z * z - LogRootTwoPi;

    /// <summary>The log of the normal density at x. For a lognormal y, pass ln y as x and then subtract ln y.</summary>
    public static double LogDensity(double x, double mean, double sd) => LogDensity((x - mean) / sd) - Portable.Log(sd);

    /// <summary>The probability of a value below z.</summary>
    public static double Cdf(double z)
    {
        if (Math.Abs(z) > UnderflowFrom)
            return z > 0 ? 1 : 0;

        // Far out, exp(-z^2 / 2) would magnify the rounding error of z^2. A multiple of 1/64 has an exact square, so
        // z is split into such a head and a small remainder.
        var head = Math.Floor(z * 64) / 64;
        var headFactor = Portable.Exp(-0.5 * head * head);
        var remainderFactor = Portable.Exp(-0.5 * (z - head) * (z + head));
        var tail = ScaledTail(Math.Abs(z)) * headFactor * remainderFactor;
        return z > 0 ? 1 - tail : tail;
    }

    /// <summary>The log of <see cref="Cdf"/>. It stays accurate where the probability rounds to 0 or 1.</summary>
    public static double LogCdf(double z)
    {
        if (double.IsNegativeInfinity(z))
            return z;
        if (z > 0)
            return Portable.Log1P(-Cdf(-z));

        return Portable.Log(ScaledTail(-z)) - 0.5 * z * z;
    }

    /// <summary>The z that has probability p below it.</summary>
    public static double Quantile(double p)
    {
        if (p == 0.5)
            return 0;
        if (p > 0.5)
            return -LowerQuantile(Portable.Log(1 - p));

        return LowerQuantile(Portable.Log(p));
    }

    /// <summary>The z whose lower tail has the given log probability, which is at most ln(1/2).</summary>
    internal static double LowerQuantile(double logP)
    {
        // Each of Halley's steps triples the correct digits, so two take the rough quantile to full precision.
        const int HalleySteps = 2;

        if (!double.IsFinite(logP))
            return logP;

        var z = RoughLowerQuantile(logP);
        for (var i = 0; i < HalleySteps; i++)
        {
            var tail = ScaledTail(-z);
            var logCdf = Portable.Log(tail) - 0.5 * z * z;
            var slope = 1 / (Constants.Sqrt2Pi * tail);
            var newtonStep = (logCdf - logP) / slope;
            z -= newtonStep / (1 + 0.5 * newtonStep * (z + slope));
        }

        return z;
    }

    /// <summary>Abramowitz and Stegun 26.2.23, which is within 5e-4 of the quantile.</summary>
    private static double RoughLowerQuantile(double logP)
    {
        var t = Math.Sqrt(-2 * logP);
        var numerator = 2.515517 + t * (0.802853 + t * 0.010328);
        var denominator = 1 + t * (1.432788 + t * (0.189269 + t * 0.001308));
        return numerator / denominator - t;
    }

    /// <summary>P(Z > z) exp(z^2 / 2), for a z that is positive or only just below zero.</summary>
    private static double ScaledTail(double z)
    {
        var x = z * Constants.Sqrt1Over2;
        var t = (x - 4) / (x + 4);

        // Clenshaw's recurrence sums the series from its last term to its first.
        var next = 0.0;
        var afterNext = 0.0;
        for (var k = Chebyshev.Length - 1; k > 0; k--)
        {
            var current = 2 * t * next + (Chebyshev[k] - afterNext);
            afterNext = next;
            next = current;
        }

        var series = t * next - afterNext + Chebyshev[0];
        return 0.5 * series / (1 + 2 * x);
    }
}
