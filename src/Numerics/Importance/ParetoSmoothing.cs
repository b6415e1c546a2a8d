using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Importance;

/// <summary>Importance weights whose largest have been replaced by the quantiles of a fitted Pareto tail.</summary>
/// <param name="LogWeights">The logs of the weights, relative to the largest before smoothing.</param>
/// <param name="Shape">Pareto k. Above 0.7 the weights cannot be trusted. Infinite if no tail could be fitted.</param>
internal sealed record SmoothedWeights(double[] LogWeights, double Shape);

/// <summary>Pareto smoothed importance sampling (Vehtari, Simpson, Gelman, Yao and Gabry 2024).</summary>
internal static class ParetoSmoothing
{
    /// <summary>Above this Pareto k, no practical number of draws gives a reliable estimate.</summary>
    public const double UnreliableShape = 0.7;

    private const int ShortestTail = 5;

    /// <param name="logRatios">The logs of the raw importance ratios.</param>
    /// <param name="relativeEfficiency">The effective size over the number of draws: 1 if they are independent.</param>
    public static SmoothedWeights Smooth(ReadOnlySpan<double> logRatios, double relativeEfficiency = 1)
    {
        var ranking = Ranking.Of(logRatios);
        var ascending = ranking.Ascending;
        var largest = ascending[^1];
        var logWeights = new double[logRatios.Length];
        for (var i = 0; i < logWeights.Length; i++)
            logWeights[i] = logRatios[i] - largest;

        var tailLength = TailLength(logRatios.Length, relativeEfficiency);
        var tailStart = logRatios.Length - tailLength;
        if (tailLength < ShortestTail || ascending[tailStart] == largest)
            return new SmoothedWeights(logWeights, double.PositiveInfinity);

        var cutoff = Portable.Exp(ascending[tailStart - 1] - largest);
        var excesses = Array.ConvertAll(ascending[tailStart..], logRatio => Portable.Exp(logRatio - largest) - cutoff);
        var tail = GeneralisedPareto.Fit(excesses);
        if (!double.IsFinite(tail.Shape))
            return new SmoothedWeights(logWeights, double.PositiveInfinity);

        for (var i = 0; i < tailLength; i++)
        {
            // No smoothed weight may exceed the largest raw one, whose log is 0.
            var weight = cutoff + tail.Quantile((i + 0.5) / tailLength);
            logWeights[ranking.Origins[tailStart + i]] = Math.Min(0, Portable.Log(weight));
        }

        return new SmoothedWeights(logWeights, tail.Shape);
    }

    /// <summary>The paper's rule: three times the square root of the draws, but at most a fifth of them.</summary>
    private static int TailLength(int draws, double relativeEfficiency) =>
        (int)Math.Ceiling(Math.Min(0.2 * draws, 3 * Math.Sqrt(draws / relativeEfficiency)));
}
