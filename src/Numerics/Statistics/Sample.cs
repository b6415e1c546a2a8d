namespace Pipeline.Numerics.Statistics;

/// <summary>
/// Summaries of equally weighted values, such as residuals or the draws of a Markov chain. Sums run from first to last,
/// so they have the same bits on every machine. For weighted draws, use <see cref="WeightedSample"/>.
/// </summary>
public static class Sample
{
    /// <summary>The mean, or NaN if there are no values.</summary>
    public static double Mean(ReadOnlySpan<double> values)
    {
        if (values.IsEmpty)
            return double.NaN;

        // Summing the differences from the first value makes the mean of equal values exact.
        var sum = 0.0;
        foreach (var value in values)
            sum += value - values[0];
        return values[0] + sum / values.Length;
    }

    /// <summary>The sample variance, with the divisor n - 1.</summary>
    public static double Variance(ReadOnlySpan<double> values) => Covariance(values, values);

    /// <summary>The sample standard deviation, with the divisor n - 1.</summary>
    public static double Sd(ReadOnlySpan<double> values) => Math.Sqrt(Variance(values));

    /// <summary>The sample covariance of paired values, with the divisor n - 1.</summary>
    public static double Covariance(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var xMean = Mean(x);
        var yMean = Mean(y);
        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
            sum += (x[i] - xMean) * (y[i] - yMean);
        return sum / (x.Length - 1);
    }

    /// <summary>
    /// The mean of a power of the standardised values, with the divisor n throughout. A power of 3 gives the skewness,
    /// and 4 gives the kurtosis, which is 3 for a normal distribution.
    /// </summary>
    public static double StandardMoment(double[] values, int power)
    {
        var mean = Mean(values);
        var sd = Math.Sqrt(Variance(values) * (values.Length - 1) / values.Length);
        return values.Average(value => WholePower((value - mean) / sd, power));
    }

    /// <summary>A copy of the values in ascending order.</summary>
    public static double[] Sorted(ReadOnlySpan<double> values)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        return sorted;
    }

    /// <summary>A quantile, interpolated between neighbouring values as R does by default (its type 7).</summary>
    /// <param name="sorted">One or more values that are already in ascending order.</param>
    /// <param name="p">A probability from 0 to 1.</param>
    public static double Quantile(ReadOnlySpan<double> sorted, double p)
    {
        var position = (sorted.Length - 1) * p;
        var below = sorted[(int)position];
        var above = sorted[(int)Math.Ceiling(position)];
        var share = position - (int)position;
        return below == above ? below : (1 - share) * below + share * above;
    }

    /// <summary>Whether all the values are equal. It is true if there are none.</summary>
    public static bool IsConstant(ReadOnlySpan<double> values) =>
        values.IsEmpty || !values.ContainsAnyExcept(values[0]);

    private static double WholePower(double x, int power) =>
        Enumerable.Repeat(x, power).Aggregate((product, factor) => product * factor);
}
