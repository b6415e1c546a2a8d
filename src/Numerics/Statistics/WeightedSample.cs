using System.Runtime.CompilerServices;

namespace Pipeline.Numerics.Statistics;

/// <summary>The posterior of one quantity, with the Monte Carlo error of its mean.</summary>
/// <param name="Lower">The 2.5% quantile.</param>
/// <param name="Upper">The 97.5% quantile.</param>
public sealed record PosteriorSummary(
    double Mean,
    double Sd,
    double Median,
    double Lower,
    double Upper,
    double Mcse,
    double Ess
);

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
        EffectiveSize = 1 / SumOfSquaredFamilyTotals(null, 0);
    }

    public WeightedSample(double[] weights)
        : this(weights, [.. Enumerable.Range(0, weights.Length)]) { }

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

        var errorVariance = SumOfSquaredFamilyTotals(values, mean);
        var ess = errorVariance > 0 ? Math.Min(EffectiveSize, variance / errorVariance) : EffectiveSize;

        return new PosteriorSummary(
            mean,
            Math.Sqrt(variance),
            Quantile(values, 0.5),
            Quantile(values, 0.025),
            Quantile(values, 0.975),
            Math.Sqrt(variance / ess),
            ess
        );
    }

    /// <summary>The least value with at least this share of the weight at or below it, by selection in linear time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Quantile(double[] values, double share)
    {
        var candidates = new int[values.Length];
        for (var i = 0; i < candidates.Length; i++)
            candidates[i] = i;

        for (var count = candidates.Length; ; )
        {
            var pivot = values[candidates[count / 2]];
            var below = 0.0;
            var equal = 0.0;
            foreach (var i in candidates.AsSpan(0, count))
            {
                below += weights[i] * (values[i] < pivot ? 1 : 0);
                equal += weights[i] * (values[i] == pivot ? 1 : 0);
            }

            if (share > below && share <= below + equal)
                return pivot;

            var side = share <= below ? -1 : 1;
            share -= side < 0 ? 0 : below + equal;
            var kept = 0;
            foreach (var i in candidates.AsSpan(0, count))
            {
                candidates[kept] = i;
                kept += side * (values[i] - pivot) > 0 ? 1 : 0;
            }

            if ((count = kept) == 0)
                return pivot;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumOfSquaredFamilyTotals(double[]? values, double mean)
    {
        var squares = 0.0;
        var total = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            total += weights[i] * (values is null ? 1 : values[i] - mean);
            if (i == weights.Length - 1 || families[i + 1] != families[i])
                (squares, total) = (squares + total * total, 0);
        }

        return squares;
    }
}
