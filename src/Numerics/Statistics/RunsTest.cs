using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Statistics;

/// <summary>The runs of one sign in a series (Wald and Wolfowitz 1940).</summary>
/// <param name="P">The exact chance of so few, were the signs in random order.</param>
public sealed record RunsTest(int Runs, double Expected, double P)
{
    /// <summary>Zeros are passed over.</summary>
    public static RunsTest Of(IEnumerable<double> values)
    {
        var signs = values.Where(value => value != 0).Select(value => value > 0).ToList();
        var (up, down) = (signs.Count(sign => sign), signs.Count(sign => !sign));
        var runs = Math.Min(1, signs.Count) + signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second);
        if (up == 0 || down == 0)
            return new RunsTest(runs, runs, 1);

        var p = Enumerable
            .Range(2, runs - 1)
            .Sum(count => Share(count / 2, (count + 1) / 2) + Share((count + 1) / 2, count / 2));
        return new RunsTest(runs, 1 + 2.0 * up * down / signs.Count, Math.Min(1, p));

        // Of the orders that start with a given sign, those with so many runs of each.
        double Share(int upRuns, int downRuns) =>
            upRuns > up || downRuns > down
                ? 0
                : Portable.Exp(
                    LogChoose(up - 1, upRuns - 1) + LogChoose(down - 1, downRuns - 1) - LogChoose(up + down, up)
                );
    }

    private static double LogChoose(int n, int k) =>
        Gamma.LogGamma(n + 1) - Gamma.LogGamma(k + 1) - Gamma.LogGamma(n - k + 1);
}
