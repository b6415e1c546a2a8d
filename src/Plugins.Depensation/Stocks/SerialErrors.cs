using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;

namespace Pipeline.Plugins.Depensation.Stocks;

/// <summary>
/// Stationary AR(1) errors, whose correlation across k steps is rho^k. Given its predecessor, each error is independent of the rest,
/// so sums over the pairs that follow a gap of each length are all that the likelihood needs. One thread uses it at a time.
/// </summary>
internal sealed class SerialErrors
{
    public const double HighestRho = 0.98;

    private readonly int[] previous;
    private readonly Gap[] gapOf;
    private readonly Gap[] gaps;

    public SerialErrors(Stock stock, int? yearStep)
    {
        int[] years = [.. stock.Pairs.Select(pair => pair.Year)];
        var step = yearStep
            ?? years.Aggregate(0, (divisor, year) =>
                (int)System.Numerics.BigInteger.GreatestCommonDivisor(divisor, year - years[0])
            );
        previous =
        [
            .. years.Select(year =>
                Array.FindLastIndex(years, earlier => earlier < year && (year - earlier) % step == 0)
            ),
        ];
        int[] lengths = [.. years.Select((year, i) => previous[i] < 0 ? 0 : (year - years[previous[i]]) / step)];
        gaps = [.. lengths.Distinct().Select(length => new Gap(length, lengths.Count(other => other == length)))];
        gapOf = [.. lengths.Select(length => gaps.First(gap => gap.Steps == length))];
    }

    /// <summary>Takes in the residuals, less any constant.</summary>
    public void Set(ReadOnlySpan<double> residuals, double less)
    {
        foreach (var gap in gaps)
            (gap.Now, gap.Before, gap.NowSquared, gap.BeforeSquared, gap.Products) = (0, 0, 0, 0, 0);
        for (var i = 0; i < residuals.Length; i++)
        {
            var (gap, now, before) = (
                gapOf[i],
                residuals[i] - less,
                previous[i] < 0 ? 0 : residuals[previous[i]] - less
            );
            gap.Now += now;
            gap.Before += before;
            gap.NowSquared += now * now;
            gap.BeforeSquared += before * before;
            gap.Products += now * before;
        }
    }

    /// <summary>With the variance at its best, and with <paramref name="fitsMean"/> the mean too.</summary>
    public double LogLikelihood(double rho, bool fitsMean)
    {
        var (squares, sum, weight, logDeterminant) = (0.0, 0.0, 0.0, 0.0);
        foreach (var gap in gaps)
        {
            var c = gap.Steps == 0 ? 0 : rho;
            for (var k = 1; k < gap.Steps; k++)
                c *= rho;
            squares += (gap.NowSquared - 2 * c * gap.Products + c * c * gap.BeforeSquared) / (1 - c * c);
            sum += (gap.Now - c * gap.Before) / (1 + c);
            weight += gap.Count * (1 - c) / (1 + c);
            logDeterminant += c == 0 ? 0 : gap.Count * Portable.Log(1 - c * c);
        }

        var variance = Math.Max(1e-20, squares - (fitsMean ? sum * sum / weight : 0)) / previous.Length;
        return -previous.Length * (0.5 + Normal.LogRootTwoPi + 0.5 * Portable.Log(variance)) - 0.5 * logDeterminant;
    }

    /// <summary>At the best mean, variance and rho.</summary>
    public double Best(ReadOnlySpan<double> residuals)
    {
        Set(residuals, residuals[0]);
        return LogLikelihood(
            LineSearch.Maximise(rho => LogLikelihood(rho, fitsMean: true), -HighestRho, HighestRho, precision: 1e-4),
            fitsMean: true
        );
    }

    /// <param name="Steps">0 for a pair with no predecessor.</param>
    private sealed record Gap(int Steps, int Count)
    {
        public double Now { get; set; }

        public double Before { get; set; }

        public double NowSquared { get; set; }

        public double BeforeSquared { get; set; }

        public double Products { get; set; }
    }
}
