using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

/// <param name="Start">The first draw, from 1, of the part that passed. Null if none did.</param>
/// <param name="P">The p-value of the last part tested.</param>
/// <param name="HalfWidth">Of the 95% interval for that part's mean.</param>
/// <param name="IsPrecise">Whether the half-width is within a tenth of the mean.</param>
internal sealed record HeidelbergerWelch(int? Start, double P, double? HalfWidth, bool? IsPrecise);

/// <summary>Tests that one chain has no trend.</summary>
internal static class Stationarity
{
    /// <summary>The z score of the first tenth's mean against the last half's (Geweke 1992).</summary>
    public static double Geweke(ReadOnlySpan<double> chain)
    {
        var early = chain[..(int)Math.Ceiling(1 + 0.1 * (chain.Length - 1))];
        var late = chain[((chain.Length - 1) / 2)..];
        return (Sample.Mean(early) - Sample.Mean(late))
            / Math.Sqrt(Spectrum.AtZero(early) / early.Length + Spectrum.AtZero(late) / late.Length);
    }

    /// <summary>Drops a tenth at a time, up to half, until the rest passes a Cramer-von Mises test (Heidelberger and Welch 1983).</summary>
    public static HeidelbergerWelch HeidelbergerWelch(ReadOnlySpan<double> chain)
    {
        var density = Spectrum.AtZero(chain[((chain.Length - 1) / 2)..]);
        var p = double.NaN;
        for (var tenths = 0; tenths < 5; tenths++)
        {
            var dropped = (int)((tenths * (long)chain.Length + 9) / 10);
            var rest = chain[dropped..];
            var mean = Sample.Mean(rest);
            var bridge = 0.0;
            var squares = 0.0;
            foreach (var value in rest)
            {
                bridge += value - mean;
                squares += bridge * bridge;
            }

            p = CramerVonMisesSurvival(squares / density / rest.Length / rest.Length);
            if (p > 0.05)
            {
                var halfWidth = 1.96 * Math.Sqrt(Spectrum.AtZero(rest) / rest.Length);
                return new HeidelbergerWelch(dropped + 1, p, halfWidth, halfWidth <= 0.1 * Math.Abs(mean));
            }
        }

        return new HeidelbergerWelch(null, p, null, null);
    }

    /// <summary>
    /// The series of Anderson and Darling (1952). Terms are dropped where R's coda drops them, at exp(-u) of 1e-5, but not
    /// after the fourth as well, which there lets a chain with a very strong trend pass.
    /// </summary>
    internal static double CramerVonMisesSurvival(double statistic)
    {
        if (!(statistic < 10))
            return double.IsNaN(statistic) ? statistic : 0;

        var below = 0.0;
        var coefficient = 1 / (Math.PI * Math.Sqrt(statistic));
        for (var k = 0; (4 * k + 1) * (4 * k + 1) / (16 * statistic) is var u && u <= -Portable.Log(1e-5); k++)
        {
            below += coefficient * Math.Sqrt(4 * k + 1) * Portable.Exp(-u) * BesselKQuarter(u);
            coefficient *= (k + 0.5) / (k + 1);
        }

        return Math.Max(0, 1 - below);
    }

    /// <summary>The integral of exp(-u cosh t) cosh(t / 4) over t > 0. The trapezoid rule converges on it very fast.</summary>
    private static double BesselKQuarter(double u)
    {
        const double Step = 0.2;
        var sum = Portable.Exp(-u) / 2;
        var term = sum;
        for (var i = 1; term > 1e-17 * sum; i++)
            sum += term = Portable.Exp(-u * Cosh(i * Step)) * Cosh(i * Step / 4);
        return sum * Step;

        static double Cosh(double t) => (Portable.Exp(t) + Portable.Exp(-t)) / 2;
    }
}
