namespace Pipeline.Numerics.Statistics;

/// <summary>The posterior of one quantity, with the Monte Carlo error of its mean.</summary>
/// <param name="Lower">The 2.5% quantile.</param>
/// <param name="Upper">The 97.5% quantile.</param>
public sealed record PosteriorSummary(double Mean, double Sd, double Median, double Lower, double Upper, double Mcse, double Ess);

/// <summary>
/// Weighted draws in independent families. An importance sample has a family for each draw. A particle filter's
/// families are the descendants of each starting particle, whose spread gives the error (Chan and Lai 2013).
/// </summary>
public sealed class WeightedSample
{
    private readonly double[] weights;
    private readonly int[] families;

    /// <param name="weights">They sum to 1.</param>
    /// <param name="families">Each draw's family. A family's members are next to each other.</param>
    public WeightedSample(double[] weights, int[] families)
    {
        this.weights = weights;
        this.families = families;
        EffectiveSize = 1 / SumOfSquaredFamilyTotals(_ => 1);
    }

    public WeightedSample(double[] weights)
        : this(weights, [.. Enumerable.Range(0, weights.Length)])
    {
    }

    public ReadOnlySpan<double> Weights => weights;

    /// <summary>Kish's effective number of families.</summary>
    public double EffectiveSize { get; }

    public double Mean(double[] values)
    {
        // Summing about the first value keeps a constant exact.
        var sum = 0.0;
        for (var i = 0; i < values.Length; i++)
            sum += weights[i] * (values[i] - values[0]);
        return values[0] + sum;
    }

    /// <summary>The ESS is the smaller of the weights' own and the one that this quantity's error implies.</summary>
    public PosteriorSummary Summarise(double[] values)
    {
        var mean = Mean(values);
        var variance = 0.0;
        for (var i = 0; i < values.Length; i++)
            variance += weights[i] * (values[i] - mean) * (values[i] - mean);

        var errorVariance = SumOfSquaredFamilyTotals(i => values[i] - mean);
        var ess = errorVariance > 0 ? Math.Min(EffectiveSize, variance / errorVariance) : EffectiveSize;

        var sorted = (double[])values.Clone();
        var sortedWeights = (double[])weights.Clone();
        Array.Sort(sorted, sortedWeights);
        return new PosteriorSummary(mean, Math.Sqrt(variance), Quantile(0.5), Quantile(0.025), Quantile(0.975), Math.Sqrt(variance / ess), ess);

        double Quantile(double p)
        {
            var index = 0;
            for (var cumulative = sortedWeights[0]; cumulative < p && index < sorted.Length - 1;)
                cumulative += sortedWeights[++index];
            return sorted[index];
        }
    }

    private double SumOfSquaredFamilyTotals(Func<int, double> term)
    {
        var squares = 0.0;
        var total = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            total += weights[i] * term(i);
            if (i == weights.Length - 1 || families[i + 1] != families[i])
                (squares, total) = (squares + total * total, 0);
        }

        return squares;
    }
}
