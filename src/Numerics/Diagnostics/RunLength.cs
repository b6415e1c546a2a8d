using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>How long a chain must be to place a quantile to a given accuracy (Raftery and Lewis 1992).</summary>
/// <param name="Dependence">The total over what independent draws would need. Above 5 suggests trouble.</param>
internal sealed record RunLength(double BurnIn, double Total, double Dependence)
{
    private const double Convergence = 0.001;

    /// <summary>How many independent draws would do, with a probability of 0.95.</summary>
    public static double Least(double quantile, double accuracy) =>
        Math.Ceiling(quantile * (1 - quantile) * Precision(accuracy));

    /// <summary>Null if the chain is shorter than <see cref="Least"/>, or never crosses the quantile both ways.</summary>
    public static RunLength? Of(double[] chain, double quantile, double accuracy)
    {
        var least = Least(quantile, accuracy);
        if (chain.Length < least)
            return null;

        var cut = Sample.Quantile(Sample.Sorted(chain), quantile);
        var below = Array.ConvertAll(chain, value => value <= cut ? 1 : 0);
        var thin = 1;
        while (3 * thin < below.Length && !IsFirstOrder(below, thin))
            thin++;

        var moves = new double[2, 2];
        for (var i = thin; i < below.Length; i += thin)
            moves[below[i - thin], below[i]]++;
        var alpha = moves[0, 1] / (moves[0, 0] + moves[0, 1]);
        var beta = moves[1, 0] / (moves[1, 0] + moves[1, 1]);
        var sum = alpha + beta;
        var burnIn =
            thin
            * Math.Ceiling(Portable.Log(Convergence * sum / Math.Max(alpha, beta)) / Portable.Log(Math.Abs(1 - sum)));
        var total = burnIn + thin * Math.Ceiling((2 - sum) * alpha * beta * Precision(accuracy) / (sum * sum * sum));
        return alpha > 0 && beta > 0 && double.IsFinite(total) ? new RunLength(burnIn, total, total / least) : null;
    }

    private static double Precision(double accuracy) =>
        Normal.Quantile(0.975) * Normal.Quantile(0.975) / (accuracy * accuracy);

    /// <summary>Whether BIC prefers a first-order Markov chain to a second-order one, after thinning.</summary>
    private static bool IsFirstOrder(int[] states, int thin)
    {
        var counts = new double[2, 2, 2];
        var triples = 0;
        for (var i = 2 * thin; i < states.Length; i += thin, triples++)
            counts[states[i - 2 * thin], states[i - thin], states[i]]++;

        var deviance = 0.0;
        for (var cell = 0; cell < 8; cell++)
        {
            var (a, b, c) = (cell / 4, cell / 2 % 2, cell % 2);
            var through = counts[0, b, 0] + counts[0, b, 1] + counts[1, b, 0] + counts[1, b, 1];
            var expected = (counts[a, b, 0] + counts[a, b, 1]) * (counts[0, b, c] + counts[1, b, c]) / through;
            deviance += counts[a, b, c] > 0 ? 2 * counts[a, b, c] * Portable.Log(counts[a, b, c] / expected) : 0;
        }

        return deviance < 2 * Portable.Log(triples);
    }
}
