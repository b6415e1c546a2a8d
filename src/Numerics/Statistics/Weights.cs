using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Statistics;

/// <summary>
/// Operations on importance weights. Use them to turn log likelihoods into weights, to see how many draws really count,
/// and to turn weighted draws into equally weighted ones.
/// </summary>
public static class Weights
{
    /// <summary>Weights that sum to 1, from their unnormalised logs. At least one log must be finite.</summary>
    public static double[] Normalise(ReadOnlySpan<double> logWeights)
    {
        var logTotal = Portable.LogSumExp(logWeights);
        var weights = new double[logWeights.Length];
        for (var i = 0; i < weights.Length; i++)
            weights[i] = logWeights[i] - logTotal;
        Portable.ExpInPlace(weights);
        return weights;
    }

    /// <summary>
    /// Kish's effective sample size of weights that sum to 1: how many draws of equal weight would be as informative.
    /// </summary>
    public static double EffectiveSize(ReadOnlySpan<double> weights)
    {
        var squares = 0.0;
        foreach (var weight in weights)
            squares += weight * weight;
        return 1 / squares;
    }

    /// <summary>
    /// Picks indices by systematic resampling, each about as often as its weight says. They are in ascending order.
    /// </summary>
    /// <param name="weights">Weights that sum to 1.</param>
    /// <param name="count">How many picks to make.</param>
    /// <param name="offset">A uniform draw between 0 and 1.</param>
    public static int[] Resample(ReadOnlySpan<double> weights, int count, double offset)
    {
        // Rounding can leave the total just short of 1, which must not lead to a pick that has no weight.
        var lastWithWeight = weights.LastIndexOfAnyExcept(0.0);
        var picked = new int[count];
        var index = 0;
        var cumulative = weights[0];
        for (var i = 0; i < count; i++)
        {
            var position = (i + offset) / count;
            while (cumulative <= position && index < lastWithWeight)
            {
                index++;
                cumulative += weights[index];
            }

            picked[i] = index;
        }

        return picked;
    }
}
