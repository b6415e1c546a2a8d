using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Settings;

namespace Pipeline.Stages.Calibration;

/// <summary>One method's estimate of one quantity in one replicate.</summary>
/// <param name="Rank">How many of <see cref="Draws"/> evenly spaced draws lie below the truth.</param>
/// <param name="Warnings">The codes of the fit's own.</param>
internal sealed record Trial(
    string Method,
    string Parameter,
    int Replicate,
    double Truth,
    double? Estimate,
    [property: Named("q2.5")] double? Lower,
    [property: Named("q97.5")] double? Upper,
    bool? Covers,
    int? Rank,
    string? Warnings
)
{
    /// <summary>Few enough to be nearly independent, as the ranks' uniformity needs (Talts et al. 2018).</summary>
    public const int Draws = 49;

    /// <summary>An interval with one end null is open there. With both null there is none.</summary>
    public static Trial Of(
        string method,
        KeyValuePair<string, double> truth,
        int replicate,
        Guess? guess,
        string? warnings,
        RandomStream random
    )
    {
        bool? covers = guess is null or { Estimate: null } or { Lower: null, Upper: null }
            ? null
            : !(truth.Value < guess.Lower || truth.Value > guess.Upper);
        int? rank = null;
        if (guess is { Estimate: not null, Draws: { Length: >= Draws } all })
        {
            double[] draws = [.. Enumerable.Range(0, Draws).Select(i => all[(int)((i + 0.5) * all.Length / Draws)])];
            rank =
                draws.Count(draw => draw < truth.Value)
                + random.NextIndex(1 + draws.Count(draw => draw == truth.Value));
        }

        return new Trial(
            method,
            truth.Key,
            replicate + 1,
            truth.Value,
            guess?.Estimate,
            guess?.Lower,
            guess?.Upper,
            covers,
            rank,
            warnings
        );
    }
}

/// <summary>How one method did on one quantity over all replicates.</summary>
/// <param name="Intervals">The replicates in which it gave an interval.</param>
/// <param name="CoverageP">The two-sided binomial chance of a coverage so far from 95%.</param>
/// <param name="RankP">The chi-squared chance of ranks so far from uniform.</param>
/// <param name="MedianError">The median of the estimate over the truth, less 1. The next is that of its size.</param>
internal sealed record Score(
    string Method,
    string Parameter,
    int Replicates,
    int Intervals,
    double Coverage,
    double CoverageP,
    double? RankP,
    double Bias,
    double BiasSe,
    double MedianError,
    double MedianAbsoluteError
)
{
    public const double Nominal = 0.95;
    public const int Bins = 10;

    /// <summary>The chi-squared test needs about five ranks in a bin.</summary>
    private const int FewestRanks = 5 * Bins;

    public static Score Of(IReadOnlyList<Trial> trials)
    {
        var (intervals, covering) = (
            trials.Count(trial => trial.Covers is not null),
            trials.Count(trial => trial.Covers == true)
        );
        var made = trials.Where(trial => trial.Estimate is not null).ToList();
        double[] errors = [.. made.Select(trial => trial.Estimate!.Value - trial.Truth)];
        double[] relative = [.. made.Select(trial => trial.Estimate!.Value / trial.Truth - 1).Where(double.IsFinite)];
        var counts = Histogram(trials);
        var expected = (double)counts.Sum() / Bins;
        return new Score(
            trials[0].Method,
            trials[0].Parameter,
            trials.Count,
            intervals,
            (double)covering / intervals,
            intervals > 0 ? Binomial(covering, intervals) : double.NaN,
            counts.Sum() >= FewestRanks
                ? Gamma.Survival(
                    counts.Sum(count => (count - expected) * (count - expected) / expected) / 2,
                    (Bins - 1) / 2.0
                )
                : null,
            errors.Length > 0 ? Sample.Mean(errors) : double.NaN,
            errors.Length > 1 ? Sample.Sd(errors) / Math.Sqrt(errors.Length) : double.NaN,
            Median(relative),
            Median([.. relative.Select(Math.Abs)])
        );
    }

    public static int[] Histogram(IEnumerable<Trial> trials)
    {
        var counts = new int[Bins];
        foreach (var rank in trials.Select(trial => trial.Rank).OfType<int>())
            counts[rank * Bins / (Trial.Draws + 1)]++;
        return counts;
    }

    private static double Median(double[] values) => values.Length > 0 ? Band.Of(values).Median : double.NaN;

    private static double Binomial(int k, int n) =>
        Math.Min(
            1,
            2 * Math.Min(k == n ? 1 : Beta.Cdf(1 - Nominal, n - k, k + 1), k == 0 ? 1 : Beta.Cdf(Nominal, k, n - k + 1))
        );
}
