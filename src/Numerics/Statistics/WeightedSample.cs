using System.Runtime.CompilerServices;

namespace Pipeline.Numerics.Statistics;

/// <summary>
/// The weights of a set of draws, with which to summarise any quantity that has a value in each draw. Use it for the
/// output of an importance sampler or a particle filter.
/// </summary>
/// <remarks>
/// Draws belong to families, which are independent of each other. In an importance sample each draw is its own family.
/// In a particle filter a family is the descendants of one starting particle, and the spread between families gives
/// the Monte Carlo error (Chan and Lai 2013).
/// </remarks>
public sealed class WeightedSample
{
    private readonly double[] weights;
    private readonly int[] families;

    /// <summary>A sample whose draws are related within families.</summary>
    /// <param name="weights">The weight of each draw. They must sum to 1.</param>
    /// <param name="families">The family of each draw. The members of a family must be next to each other.</param>
    public WeightedSample(double[] weights, int[] families)
    {
        this.weights = weights;
        this.families = families;
        EffectiveSize = 1 / SumOfSquaredFamilyTotals(values: null, mean: 0);
    }

    /// <summary>A sample of independent draws.</summary>
    /// <param name="weights">The weight of each draw. They must sum to 1.</param>
    public WeightedSample(double[] weights)
        : this(weights, [.. Enumerable.Range(0, weights.Length)]) { }

    /// <summary>The weight of each draw.</summary>
    public ReadOnlySpan<double> Weights => weights;

    /// <summary>Kish's effective number of families: how many of equal weight would be as informative.</summary>
    public double EffectiveSize { get; }

    /// <summary>The weighted mean of a quantity, given its value in each draw.</summary>
    public double Mean(double[] values)
    {
        // Summing the differences from the first value makes the mean of equal values exact.
        var sum = 0.0;
        for (var i = 0; i < values.Length; i++)
            sum += weights[i] * (values[i] - values[0]);
        return values[0] + sum;
    }

    /// <summary>
    /// The posterior of a quantity, given its value in each draw. Its effective sample size is the smaller of
    /// <see cref="EffectiveSize"/> and the size that the spread of this quantity between families implies.
    /// </summary>
    public PosteriorSummary Summarise(double[] values)
    {
        var mean = Mean(values);
        var variance = 0.0;
        for (var i = 0; i < values.Length; i++)
            variance += weights[i] * (values[i] - mean) * (values[i] - mean);

        var varianceOfMean = SumOfSquaredFamilyTotals(values, mean);
        var ess = varianceOfMean > 0 ? Math.Min(EffectiveSize, variance / varianceOfMean) : EffectiveSize;

        return new PosteriorSummary(
            Mean: mean,
            Sd: Math.Sqrt(variance),
            Median: Quantile(values, 0.5),
            Lower: Quantile(values, Band.LowerLevel),
            Upper: Quantile(values, Band.UpperLevel),
            Mcse: Math.Sqrt(variance / ess),
            Ess: ess
        );
    }

    /// <summary>The least value that has at least this share of the weight at or below it.</summary>
    /// <param name="values">The quantity's value in each draw. They need not be sorted.</param>
    /// <param name="share">A probability from 0 to 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Quantile(double[] values, double share)
    {
        // This is quickselect, which takes linear time: each pass keeps only the draws on one side of a pivot.
        Span<int> candidates = new int[values.Length];
        for (var i = 0; i < candidates.Length; i++)
            candidates[i] = i;

        while (true)
        {
            var pivot = values[candidates[candidates.Length / 2]];
            var weightBelow = 0.0;
            var weightEqual = 0.0;
            foreach (var i in candidates)
            {
                // Multiplying by 0 or 1 avoids a branch that the processor could not predict.
                weightBelow += weights[i] * (values[i] < pivot ? 1 : 0);
                weightEqual += weights[i] * (values[i] == pivot ? 1 : 0);
            }

            if (share > weightBelow && share <= weightBelow + weightEqual)
                return pivot;

            var isBelowPivot = share <= weightBelow;
            if (!isBelowPivot)
                share -= weightBelow + weightEqual;

            // No candidate is left if the share is at an extreme, or rounding has taken it just beyond one.
            candidates = KeepOneSide(candidates, values, pivot, side: isBelowPivot ? -1 : 1);
            if (candidates.IsEmpty)
                return pivot;
        }
    }

    /// <summary>Moves the candidates on one side of the pivot to the front, and returns them.</summary>
    /// <param name="side">-1 for those below the pivot, and 1 for those above it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<int> KeepOneSide(Span<int> candidates, double[] values, double pivot, int side)
    {
        var kept = 0;
        foreach (var i in candidates)
        {
            // Each candidate is written, and the next overwrites it unless it is counted. That too avoids a branch.
            candidates[kept] = i;
            kept += side * (values[i] - pivot) > 0 ? 1 : 0;
        }

        return candidates[..kept];
    }

    /// <summary>
    /// Totals the weighted deviations from the mean within each family, and sums the totals' squares.
    /// </summary>
    /// <param name="values">Null to total the weights alone.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumOfSquaredFamilyTotals(double[]? values, double mean)
    {
        var squares = 0.0;
        var familyTotal = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            var deviation = values is null ? 1 : values[i] - mean;
            familyTotal += weights[i] * deviation;

            var endsFamily = i == weights.Length - 1 || families[i + 1] != families[i];
            if (endsFamily)
            {
                squares += familyTotal * familyTotal;
                familyTotal = 0;
            }
        }

        return squares;
    }
}
