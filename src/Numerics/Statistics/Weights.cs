using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Statistics;

/// <summary>Importance weights.</summary>
public static class Weights
{
    /// <summary>Weights that sum to 1, from logs of which at least one is finite.</summary>
    public static double[] Normalise(ReadOnlySpan<double> logWeights)
    {
        var total = Portable.LogSumExp(logWeights);
        var weights = new double[logWeights.Length];
        for (var i = 0; i < weights.Length; i++)
            weights[i] = logWeights[i] - total;
        Portable.ExpInPlace(weights);
        return weights;
    }

    /// <summary>Kish's effective sample size of weights that sum to 1.</summary>
    public static double EffectiveSize(ReadOnlySpan<double> weights)
    {
        var squares = 0.0;
        foreach (var weight in weights)
            squares += weight * weight;
        return 1 / squares;
    }

    /// <summary>Indices in ascending order, each about as often as its weight says (systematic resampling).</summary>
    /// <param name="offset">A uniform draw.</param>
    public static int[] Resample(ReadOnlySpan<double> weights, int count, double offset)
    {
        var last = weights.LastIndexOfAnyExcept(0.0);
        var chosen = new int[count];
        var index = 0;
        var cumulative = weights[0];
        for (var i = 0; i < count; i++)
        {
            while (cumulative <= (i + offset) / count && index < last)
                cumulative += weights[++index];
            chosen[i] = index;
        }

        return chosen;
    }
}
