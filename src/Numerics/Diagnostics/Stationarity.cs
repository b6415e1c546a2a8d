using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>The outcome of Heidelberger and Welch's tests of one chain.</summary>
/// <param name="Start">The first draw, counted from 1, of the part that passed. Null if no part did.</param>
/// <param name="P">The p-value of the last part tested.</param>
/// <param name="HalfWidth">Half the width of the 95% interval for the mean of the part that passed.</param>
/// <param name="IsPrecise">Whether the half-width is within a tenth of that mean.</param>
internal sealed record HeidelbergerWelch(int? Start, double P, double? HalfWidth, bool? IsPrecise);

/// <summary>Tests that one chain has no trend, with the defaults of R's coda.</summary>
internal static class Stationarity
{
    private const double GewekeEarlyShare = 0.1;
    private const int MostTenthsDropped = 4;
    private const double SignificanceLevel = 0.05;
    private const double Z95 = 1.96;
    private const double PreciseShareOfMean = 0.1;

    /// <summary>The z score of the first tenth's mean against the last half's (Geweke 1992).</summary>
    public static double Geweke(ReadOnlySpan<double> chain)
    {
        var earlyLength = (int)Math.Ceiling(1 + GewekeEarlyShare * (chain.Length - 1));
        var early = chain[..earlyLength];
        var late = LastHalf(chain);
        return (Sample.Mean(early) - Sample.Mean(late)) / Math.Sqrt(VarianceOfMean(early) + VarianceOfMean(late));
    }

    /// <summary>
    /// Drops a tenth of the chain at a time, stopping short of half, until the rest passes a Cramer-von Mises test
    /// (Heidelberger and Welch 1983).
    /// </summary>
    public static HeidelbergerWelch HeidelbergerWelch(ReadOnlySpan<double> chain)
    {
        var spectralDensity = Spectrum.AtZero(LastHalf(chain));
        var p = double.NaN;
        for (var tenths = 0; tenths <= MostTenthsDropped; tenths++)
        {
            var dropped = TenthsRoundedUp(tenths, chain.Length);
            var rest = chain[dropped..];
            p = CramerVonMisesSurvival(CramerVonMisesStatistic(rest, spectralDensity));
            if (p > SignificanceLevel)
            {
                var halfWidth = Z95 * Math.Sqrt(VarianceOfMean(rest));
                var isPrecise = halfWidth <= PreciseShareOfMean * Math.Abs(Sample.Mean(rest));
                return new HeidelbergerWelch(dropped + 1, p, halfWidth, isPrecise);
            }
        }

        return new HeidelbergerWelch(Start: null, p, HalfWidth: null, IsPrecise: null);
    }

    /// <summary>
    /// The probability of a larger statistic, by the series of Anderson and Darling (1952). As in coda, the series ends
    /// where exp(-u) falls below 1e-5. Coda also stops after four terms, which lets a chain with a very strong trend
    /// pass, so that limit is not copied.
    /// </summary>
    internal static double CramerVonMisesSurvival(double statistic)
    {
        // From here on, the probability is far below the error of the series.
        const double HopelessStatistic = 10;
        const double SmallestFactor = 1e-5;

        if (double.IsNaN(statistic))
            return statistic;
        if (statistic >= HopelessStatistic)
            return 0;

        var largestU = -Portable.Log(SmallestFactor);
        var cdf = 0.0;
        var coefficient = 1 / (Math.PI * Math.Sqrt(statistic));
        for (var k = 0; U(k) <= largestU; k++)
        {
            cdf += coefficient * Math.Sqrt(4 * k + 1) * Portable.Exp(-U(k)) * BesselKQuarter(U(k));
            coefficient *= (k + 0.5) / (k + 1);
        }

        return Math.Max(0, 1 - cdf);

        double U(int k) => (4 * k + 1) * (4 * k + 1) / (16 * statistic);
    }

    private static ReadOnlySpan<double> LastHalf(ReadOnlySpan<double> chain) => chain[((chain.Length - 1) / 2)..];

    private static int TenthsRoundedUp(int tenths, long length) => (int)((tenths * length + 9) / 10);

    private static double VarianceOfMean(ReadOnlySpan<double> draws) => Spectrum.AtZero(draws) / draws.Length;

    /// <summary>The mean square of the running sum about the mean: a Brownian bridge, if there is no trend.</summary>
    private static double CramerVonMisesStatistic(ReadOnlySpan<double> draws, double spectralDensity)
    {
        var mean = Sample.Mean(draws);
        var bridge = 0.0;
        var squares = 0.0;
        foreach (var value in draws)
        {
            bridge += value - mean;
            squares += bridge * bridge;
        }

        return squares / spectralDensity / draws.Length / draws.Length;
    }

    /// <summary>
    /// The modified Bessel function K of order 1/4: the integral of exp(-u cosh t) cosh(t / 4) over t > 0. The
    /// trapezoid rule converges on this integral very fast.
    /// </summary>
    private static double BesselKQuarter(double u)
    {
        const double Step = 0.2;

        var sum = Portable.Exp(-u) / 2;
        var term = sum;
        for (var i = 1; term > Convergence.NegligibleTerm * sum; i++)
        {
            var t = i * Step;
            term = Portable.Exp(-u * Cosh(t)) * Cosh(t / 4);
            sum += term;
        }

        return sum * Step;
    }

    private static double Cosh(double t) => (Portable.Exp(t) + Portable.Exp(-t)) / 2;
}
