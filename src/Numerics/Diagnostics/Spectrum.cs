using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>The spectral density of a series, which gives the error of its mean despite autocorrelation.</summary>
internal static class Spectrum
{
    /// <summary>
    /// The spectral density at frequency zero, which is n times the variance of the series' mean. It comes from the
    /// Yule-Walker autoregression with the least AIC. The Levinson-Durbin recursion fits each order from the last.
    /// </summary>
    public static double AtZero(ReadOnlySpan<double> series)
    {
        var count = series.Length;
        var highestOrder = HighestOrder(count);
        var autocovariance = new Autocovariance(series);
        var covariances = Enumerable.Range(0, highestOrder + 1).Select(lag => autocovariance[lag]).ToArray();

        double[] coefficients = [];
        var innovationVariance = covariances[0];
        var leastAic = double.PositiveInfinity;
        var density = 0.0;
        for (var order = 0; innovationVariance > 0; order++)
        {
            var aic = count * Portable.Log(innovationVariance) + 2 * order;
            if (aic < leastAic)
            {
                leastAic = aic;
                density = Density(coefficients, innovationVariance, count);
            }

            if (order == highestOrder)
                break;

            var partialCorrelation = UnexplainedCovariance(coefficients, covariances) / innovationVariance;
            coefficients = NextOrder(coefficients, partialCorrelation);
            innovationVariance *= 1 - partialCorrelation * partialCorrelation;
        }

        return density;
    }

    /// <summary>10 log10(n), as in R's ar().</summary>
    private static int HighestOrder(int count)
    {
        // Without this, rounding error could take a power of ten down to the order below.
        const double Nudge = 1e-9;
        return Math.Min(count - 1, (int)(10 * Portable.Log(count) / Portable.Log(10) + Nudge));
    }

    private static double Density(double[] coefficients, double innovationVariance, int count)
    {
        var unbiasedVariance = innovationVariance * count / (count - coefficients.Length - 1);
        var reversion = 1 - coefficients.Sum();
        return unbiasedVariance / (reversion * reversion);
    }

    /// <summary>The part of the covariance at the next lag that an autoregression does not predict.</summary>
    private static double UnexplainedCovariance(double[] coefficients, double[] covariances)
    {
        var order = coefficients.Length;
        var predicted = 0.0;
        for (var j = 0; j < order; j++)
            predicted += coefficients[j] * covariances[order - j];
        return covariances[order + 1] - predicted;
    }

    private static double[] NextOrder(double[] coefficients, double partialCorrelation)
    {
        var order = coefficients.Length;
        var next = new double[order + 1];
        for (var j = 0; j < order; j++)
            next[j] = coefficients[j] - partialCorrelation * coefficients[order - 1 - j];
        next[order] = partialCorrelation;
        return next;
    }
}
