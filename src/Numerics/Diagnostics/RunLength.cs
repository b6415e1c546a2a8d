using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>
/// How long a chain must be to place a quantile to a given accuracy (Raftery and Lewis 1992). Each draw is reduced to
/// whether it is below the quantile, and that series is thinned until it behaves as a two-state Markov chain.
/// </summary>
/// <param name="BurnIn">How many draws to discard.</param>
/// <param name="Total">How many draws are needed, including the burn-in.</param>
/// <param name="Dependence">The total over what independent draws would need. Above 5 suggests trouble.</param>
internal sealed record RunLength(double BurnIn, double Total, double Dependence)
{
    /// <summary>Burn-in ends when the states' probabilities are this close to their long-run values.</summary>
    private const double Convergence = 0.001;

    private const int Above = 0;
    private const int Below = 1;

    /// <summary>How many independent draws would reach the accuracy with a probability of 0.95.</summary>
    public static double Least(double quantile, double accuracy) =>
        Math.Ceiling(quantile * (1 - quantile) * DrawsPerUnitVariance(accuracy));

    /// <summary>
    /// Null if the chain is shorter than <see cref="Least"/>, or never crosses the quantile both ways.
    /// </summary>
    public static RunLength? Of(double[] chain, double quantile, double accuracy)
    {
        var least = Least(quantile, accuracy);
        if (chain.Length < least)
            return null;

        var cut = Sample.Quantile(Sample.Sorted(chain), quantile);
        var states = Array.ConvertAll(chain, value => value <= cut ? Below : Above);
        var thin = FirstOrderThinning(states);

        // In the paper's notation, alpha and beta are the probabilities of leaving each state.
        var moves = CountMoves(states, thin);
        var alpha = moves[Above, Below] / (moves[Above, Above] + moves[Above, Below]);
        var beta = moves[Below, Above] / (moves[Below, Above] + moves[Below, Below]);
        var sum = alpha + beta;

        var thinnedBurnIn = Portable.Log(Convergence * sum / Math.Max(alpha, beta)) / Portable.Log(Math.Abs(1 - sum));
        var thinnedKept = (2 - sum) * alpha * beta * DrawsPerUnitVariance(accuracy) / (sum * sum * sum);
        var burnIn = thin * Math.Ceiling(thinnedBurnIn);
        var total = burnIn + thin * Math.Ceiling(thinnedKept);

        var crossesBothWays = alpha > 0 && beta > 0;
        return crossesBothWays && double.IsFinite(total) ? new RunLength(burnIn, total, total / least) : null;
    }

    private static double DrawsPerUnitVariance(double accuracy)
    {
        var z = Normal.Quantile(Band.UpperLevel);
        return z * z / (accuracy * accuracy);
    }

    /// <summary>The least thinning that makes the states first order, while enough are left to test that.</summary>
    private static int FirstOrderThinning(int[] states)
    {
        var thin = 1;
        while (3 * thin < states.Length && !IsFirstOrder(states, thin))
            thin++;
        return thin;
    }

    /// <summary>How often the thinned chain goes from the first state to the second.</summary>
    private static double[,] CountMoves(int[] states, int thin)
    {
        var moves = new double[2, 2];
        for (var i = thin; i < states.Length; i += thin)
            moves[states[i - thin], states[i]]++;
        return moves;
    }

    /// <summary>Whether BIC prefers a first-order Markov chain to a second-order one, after thinning.</summary>
    private static bool IsFirstOrder(int[] states, int thin)
    {
        const int ExtraParameters = 2;

        var counts = new double[2, 2, 2];
        var triples = 0;
        for (var i = 2 * thin; i < states.Length; i += thin)
        {
            counts[states[i - 2 * thin], states[i - thin], states[i]]++;
            triples++;
        }

        var deviance = 0.0;
        for (var first = Above; first <= Below; first++)
        {
            for (var middle = Above; middle <= Below; middle++)
            {
                for (var last = Above; last <= Below; last++)
                    deviance += Deviance(counts, first, middle, last);
            }
        }

        return deviance < ExtraParameters * Portable.Log(triples);
    }

    /// <summary>One triple's part in the deviance of a chain whose last state depends only on the middle one.</summary>
    private static double Deviance(double[,,] counts, int first, int middle, int last)
    {
        var seen = counts[first, middle, last];
        if (seen == 0)
            return 0;

        var withSameStart = Starting(first);
        var withSameEnd = counts[Above, middle, last] + counts[Below, middle, last];
        var withSameMiddle = Starting(Above) + Starting(Below);
        var expected = withSameStart * withSameEnd / withSameMiddle;
        return 2 * seen * Portable.Log(seen / expected);

        double Starting(int state) => counts[state, middle, Above] + counts[state, middle, Below];
    }
}
