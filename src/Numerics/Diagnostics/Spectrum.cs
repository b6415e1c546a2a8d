using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Diagnostics;

internal static class Spectrum
{
    /// <summary>
    /// The spectral density at frequency zero, which is n times the variance of the series' mean. It comes from the
    /// Yule-Walker autoregression with the least AIC, by the Levinson-Durbin recursion.
    /// </summary>
    public static double AtZero(ReadOnlySpan<double> series)
    {
        var count = series.Length;
        var source = new Autocovariance(series);
        var highest = Math.Min(count - 1, (int)(10 * Portable.Log(count) / Portable.Log(10) + 1e-9));
        var covariances = Enumerable.Range(0, highest + 1).Select(lag => source[lag]).ToArray();
        var innovation = covariances[0];
        var leastAic = double.PositiveInfinity;
        var density = 0.0;
        double[] coefficients = [];
        for (var order = 0; innovation > 0; order++)
        {
            var aic = count * Portable.Log(innovation) + 2 * order;
            if (aic < leastAic)
            {
                var gain = 1 - coefficients.Sum();
                (leastAic, density) = (aic, innovation * count / (count - order - 1) / (gain * gain));
            }

            if (order == highest)
                break;

            var earlier = coefficients;
            var partial =
                (covariances[order + 1] - earlier.Select((a, j) => a * covariances[order - j]).Sum()) / innovation;
            coefficients = [.. earlier.Select((a, j) => a - partial * earlier[^(j + 1)]), partial];
            innovation *= 1 - partial * partial;
        }

        return density;
    }
}
