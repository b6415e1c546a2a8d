using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Statistics;

/// <summary>
/// The runs test of Wald and Wolfowitz (1940). Use it on residuals in time order: too few runs of one sign suggest a
/// trend or autocorrelation that the model has missed.
/// </summary>
/// <param name="Runs">How many unbroken runs of one sign the series has.</param>
/// <param name="Expected">The mean number of runs if the signs were in random order.</param>
/// <param name="P">The exact probability of this many runs or fewer if the signs were in random order.</param>
public sealed record RunsTest(int Runs, double Expected, double P)
{
    /// <summary>Tests the signs of a series. Zeros are left out.</summary>
    public static RunsTest Of(IEnumerable<double> values)
    {
        var isPositive = values.Where(value => value != 0).Select(value => value > 0).ToList();
        var positives = isPositive.Count(positive => positive);
        var negatives = isPositive.Count - positives;
        var runs = CountRuns(isPositive);
        if (positives == 0 || negatives == 0)
            return new RunsTest(runs, Expected: runs, P: 1);

        var p = 0.0;
        for (var count = 2; count <= runs; count++)
        {
            // Runs alternate, so each sign has half of them, and either sign may have the odd one.
            var fewer = count / 2;
            var more = count - fewer;
            p += Probability(positives, fewer, negatives, more) + Probability(positives, more, negatives, fewer);
        }

        var expected = 1 + 2.0 * positives * negatives / isPositive.Count;
        return new RunsTest(runs, expected, Math.Min(1, p));
    }

    private static int CountRuns(List<bool> signs)
    {
        var runs = 0;
        for (var i = 0; i < signs.Count; i++)
        {
            if (i == 0 || signs[i] != signs[i - 1])
                runs++;
        }

        return runs;
    }

    /// <summary>The probability that a random order starts with a given sign and has so many runs of each.</summary>
    private static double Probability(int positives, int positiveRuns, int negatives, int negativeRuns)
    {
        if (positiveRuns > positives || negativeRuns > negatives)
            return 0;

        // Cutting n values into r runs means choosing r - 1 of the n - 1 gaps between them.
        var logWays = LogChoose(positives - 1, positiveRuns - 1) + LogChoose(negatives - 1, negativeRuns - 1);
        var logOrders = LogChoose(positives + negatives, positives);
        return Portable.Exp(logWays - logOrders);
    }

    private static double LogChoose(int n, int k) =>
        Gamma.LogGamma(n + 1) - Gamma.LogGamma(k + 1) - Gamma.LogGamma(n - k + 1);
}
