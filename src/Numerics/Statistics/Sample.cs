namespace Pipeline.Numerics.Statistics;

/// <summary>Summaries of equally weighted values, summed in order.</summary>
public static class Sample
{
    public static double Mean(ReadOnlySpan<double> values)
    {
        if (values.IsEmpty)
            return double.NaN;

        // Summing about the first value keeps a constant exact.
        var sum = 0.0;
        foreach (var value in values)
            sum += value - values[0];
        return values[0] + sum / values.Length;
    }

    /// <summary>With the divisor n - 1.</summary>
    public static double Variance(ReadOnlySpan<double> values) => Covariance(values, values);

    public static double Sd(ReadOnlySpan<double> values) => Math.Sqrt(Variance(values));

    public static double Covariance(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var xMean = Mean(x);
        var yMean = Mean(y);
        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
            sum += (x[i] - xMean) * (y[i] - yMean);
        return sum / (x.Length - 1);
    }

    /// <summary>The mean of the standardised values to a power: skewness at 3, and kurtosis (3 for a normal) at 4.</summary>
    public static double StandardMoment(double[] values, int power)
    {
        var mean = Mean(values);
        var sd = Math.Sqrt(Variance(values) * (values.Length - 1) / values.Length);
        return values.Average(value => Enumerable.Repeat((value - mean) / sd, power).Aggregate((a, b) => a * b));
    }

    public static double[] Sorted(ReadOnlySpan<double> values)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        return sorted;
    }

    /// <summary>Interpolates between ascending values, as R does by default (type 7).</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double p)
    {
        var position = (sorted.Length - 1) * p;
        var below = sorted[(int)position];
        var above = sorted[(int)Math.Ceiling(position)];
        var share = position - (int)position;
        return below == above ? below : (1 - share) * below + share * above;
    }

    public static bool IsConstant(ReadOnlySpan<double> values) =>
        values.IsEmpty || !values.ContainsAnyExcept(values[0]);
}
