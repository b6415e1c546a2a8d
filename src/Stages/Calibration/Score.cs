using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Calibration;

/// <summary>A row of the table <c>calibration</c>: how one method did on one quantity over all replicates.</summary>
/// <param name="Intervals">The replicates in which it gave an interval.</param>
/// <param name="Coverage">The share of those intervals that held the truth.</param>
/// <param name="CoverageP">The two-sided binomial chance of a coverage so far from 95%.</param>
/// <param name="RankP">The chi-squared chance of ranks so far from uniform.</param>
/// <param name="Bias">The mean of the estimate less the truth.</param>
/// <param name="MedianError">The median relative error, which is the estimate over the truth, less 1.</param>
/// <param name="MedianAbsoluteError">The median size of the relative error.</param>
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
    /// <summary>The coverage that the intervals claim.</summary>
    public const double NominalCoverage = 0.95;

    /// <param name="trials">Those of one method and one quantity.</param>
    public static Score Of(IReadOnlyList<Trial> trials)
    {
        var intervals = trials.Count(trial => trial.Covers is not null);
        var covering = trials.Count(trial => trial.Covers == true);
        var estimated = trials.Where(trial => trial.Estimate is not null).ToArray();
        var errors = Array.ConvertAll(estimated, trial => trial.Estimate!.Value - trial.Truth);

        // A truth of 0 has no relative error.
        var relativeErrors = estimated
            .Select(trial => trial.Estimate!.Value / trial.Truth - 1)
            .Where(double.IsFinite)
            .ToArray();
        return new Score(
            Method: trials[0].Method,
            Parameter: trials[0].Parameter,
            Replicates: trials.Count,
            Intervals: intervals,
            Coverage: (double)covering / intervals,
            CoverageP: BinomialP(covering, intervals),
            RankP: TruthRanks.UniformityP(trials),
            Bias: errors.Length > 0 ? Sample.Mean(errors) : double.NaN,
            BiasSe: errors.Length > 1 ? Sample.Sd(errors) / Math.Sqrt(errors.Length) : double.NaN,
            MedianError: Median(relativeErrors),
            MedianAbsoluteError: Median(Array.ConvertAll(relativeErrors, Math.Abs))
        );
    }

    /// <summary>The binomial standard error, with a floor so that a coverage of 0 or 1 does not seem exact.</summary>
    public double CoverageSe()
    {
        var variance = Math.Max(1.0 / Intervals, Coverage * (1 - Coverage));
        return Math.Sqrt(variance / Intervals);
    }

    public IEnumerable<Estimate> ToEstimates()
    {
        yield return new Estimate
        {
            Parameter = $"coverage[{Method},{Parameter}]",
            Value = Coverage,
            Mcse = CoverageSe(),
        };
        yield return new Estimate
        {
            Parameter = $"bias[{Method},{Parameter}]",
            Value = Bias,
            Mcse = BiasSe,
        };
    }

    private static double Median(double[] values) => values.Length > 0 ? Band.Of(values).Median : double.NaN;

    /// <summary>Twice the smaller tail of the binomial distribution, each of which is a beta probability.</summary>
    private static double BinomialP(int covering, int intervals)
    {
        if (intervals == 0)
            return double.NaN;

        var missing = intervals - covering;
        var lowerTail = missing == 0 ? 1 : Beta.Cdf(1 - NominalCoverage, missing, covering + 1);
        var upperTail = covering == 0 ? 1 : Beta.Cdf(NominalCoverage, covering, missing + 1);
        return Math.Min(1, 2 * Math.Min(lowerTail, upperTail));
    }
}
