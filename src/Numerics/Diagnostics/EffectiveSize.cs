using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

internal static class EffectiveSize
{
    private const double Ln10 = 2.302585092994046;

    /// <summary>
    /// The effective size of chains of equal length, by Geyer's (1992) initial monotone sequence on autocorrelations that count
    /// the differences between chains (Vehtari et al. 2021, section 3.2). NaN if all draws are equal.
    /// </summary>
    public static double Of(IReadOnlyList<double[]> chains)
    {
        var length = chains[0].Length;
        if (length < 3)
            return double.NaN;

        var covariances = chains.Select(chain => new Autocovariance(chain)).ToArray();
        var within = MeanAt(0) * length / (length - 1);
        var total = MeanAt(0) + (chains.Count > 1 ? Sample.Variance([.. covariances.Select(chain => chain.Mean)]) : 0);
        if (!(total > 0))
            return double.NaN;

        // Correlations are summed in pairs while the pairs stay positive, each held to the one before.
        var time = -1.0;
        var ceiling = double.PositiveInfinity;
        var even = 1.0;
        var pair = even + Correlation(1);
        for (var lag = 0; lag < length - 5 && pair > 0; lag += 2)
        {
            ceiling = Math.Min(ceiling, pair);
            time += 2 * ceiling;
            even = Correlation(lag + 2);
            pair = even + Correlation(lag + 3);
        }

        // The last even lag steadies the estimate for antithetic chains, as does the floor.
        time += even > 0 || pair >= 0 ? even : 0;
        time = double.IsFinite(ceiling) ? time : 2;
        var count = (double)chains.Count * length;
        return count / Math.Max(time, Ln10 / Portable.Log(count));

        double MeanAt(int lag) => covariances.Sum(chain => chain[lag]) / covariances.Length;

        double Correlation(int lag) => 1 - (within - MeanAt(lag)) / total;
    }
}
