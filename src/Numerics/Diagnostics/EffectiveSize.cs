using MathNet.Numerics;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>
/// The effective sample size (ESS) of Markov chains: how many independent draws would estimate the mean as well.
/// </summary>
internal static class EffectiveSize
{
    private const int ShortestChain = 3;

    /// <summary>The sum of autocorrelations stops short of the last few lags, which rest on too few draws.</summary>
    private const int UnusedLags = 5;

    /// <summary>The autocorrelation time that is assumed when not even one pair of lags can be summed.</summary>
    private const double FallbackTime = 2;

    /// <summary>
    /// The ESS of chains of equal length, from autocorrelations that count the differences between chains
    /// (Vehtari et al. 2021, section 3.2). NaN if the chains are too short or all draws are equal.
    /// </summary>
    public static double Of(IReadOnlyList<double[]> chains)
    {
        var length = chains[0].Length;
        if (length < ShortestChain)
            return double.NaN;

        var covariances = chains.Select(chain => new Autocovariance(chain)).ToArray();
        var means = Array.ConvertAll(covariances, chain => chain.Mean);
        var within = MeanCovariance(0) * length / (length - 1);
        var between = chains.Count > 1 ? Sample.Variance(means) : 0;
        var total = MeanCovariance(0) + between;
        if (!(total > 0))
            return double.NaN;

        // Antithetic chains can have a time near zero, so the ESS is capped at log10(draws) times the draws.
        var draws = (double)chains.Count * length;
        var shortestTime = Constants.Ln10 / Portable.Log(draws);
        return draws / Math.Max(AutocorrelationTime(Correlation, length), shortestTime);

        double MeanCovariance(int lag) => covariances.Sum(chain => chain[lag]) / covariances.Length;

        double Correlation(int lag) => 1 - (within - MeanCovariance(lag)) / total;
    }

    /// <summary>
    /// Geyer's (1992) initial monotone sequence. Correlations are summed in pairs of an even and an odd lag for as long
    /// as the pairs are positive, and no pair may count for more than the one before.
    /// </summary>
    private static double AutocorrelationTime(Func<int, double> correlation, int length)
    {
        var time = -1.0;
        var smallestPair = double.PositiveInfinity;
        var even = 1.0;
        var pair = even + correlation(1);
        for (var lag = 0; lag < length - UnusedLags && pair > 0; lag += 2)
        {
            smallestPair = Math.Min(smallestPair, pair);
            time += 2 * smallestPair;
            even = correlation(lag + 2);
            pair = even + correlation(lag + 3);
        }

        if (!double.IsFinite(smallestPair))
            return FallbackTime;

        // Counting the last even lag steadies the estimate for antithetic chains.
        return even > 0 || pair >= 0 ? time + even : time;
    }
}
