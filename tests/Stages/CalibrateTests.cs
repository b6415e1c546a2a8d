using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Pipeline.Tests.Stages;

/// <summary>
/// The stage <c>calibrate</c>, on a model whose exact posterior is cheap to draw from. Its sampler can be shifted or
/// narrowed, which gives any true coverage that a test wants.
/// </summary>
public sealed class CalibrateTests : IDisposable
{
    private const string Yaml = """
        stages:
          model: { uses: test.flawed }
          check:
            uses: calibrate
            needs: { model: model }
            with: { replicates: 400, gate: true, mcmc: { chains: 2, warmup: 0, draws: 400 } }
        """;

    private const int FailedGate = 3;

    /// <summary>The true coverage of the faulty methods that the bounds must catch.</summary>
    private const double PoorCoverage = 0.85;

    /// <summary>
    /// These reject a method with 95% coverage at most once in 10,000 seeds. Intervals from 800 draws cover 94.8%,
    /// because their ends are estimated, and are rejected about once in 6,000.
    /// </summary>
    private static readonly CoverageBounds Bounds = CoverageBounds.For(replicates: 1000);

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void The_bounds_separate_95_percent_coverage_from_85()
    {
        Assert.InRange(1 - Bounds.ChanceOfAccepting(0.95), 0, CoverageBounds.FalseAlarmRate);
        Assert.InRange(Bounds.ChanceOfAccepting(PoorCoverage), 0, 1e-9);
    }

    /// <summary>The stage's own gate has a false-alarm rate of 1%.</summary>
    [Fact]
    public void An_exact_method_is_within_the_bounds_and_is_not_flagged()
    {
        var run = Calibrate(spread: 1, shift: 0).Succeeded();

        Assert.True(Bounds.Accepts(ScoreOf(run)), Describe(run));
        Assert.Empty(run.Findings("check", "miscalibrated"));
    }

    [Fact]
    public void A_biased_method_is_outside_the_bounds_and_is_flagged()
    {
        var shift = Brent.FindRoot(shift => TrueCoverage(spread: 1, shift) - PoorCoverage, 0, 2);

        AssertIsCaught(Calibrate(spread: 1, shift));
    }

    [Fact]
    public void A_method_with_narrow_intervals_is_outside_the_bounds_and_is_flagged()
    {
        var spread = Brent.FindRoot(spread => TrueCoverage(spread, shift: 0) - PoorCoverage, 0.1, 1);

        AssertIsCaught(Calibrate(spread, shift: 0));
    }

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(0.7, 0, FailedGate)]
    [InlineData(1.6, 0, FailedGate)]
    [InlineData(1, 0.5, FailedGate)]
    public void A_wrong_sampler_is_caught_and_a_right_one_passes(double spread, double shift, int exitCode)
    {
        const int Replicates = 400;
        const double PosteriorVariance = 0.5;
        var run = space.RunText(Yaml, $"model.spread={spread}", $"model.shift={shift}");
        var score = ScoreOf(run);
        var coverage = TrueCoverage(spread, shift);

        Assert.Equal(exitCode, run.Manifest.ExitCode);
        Assert.Equal(exitCode == FailedGate ? 1 : 0, run.Findings("check", "miscalibrated").Length);
        Close.Absolute(coverage, score["coverage"], 4 * Math.Sqrt(coverage * (1 - coverage) / Replicates));
        Close.Absolute(
            shift * Math.Sqrt(PosteriorVariance),
            score["bias"],
            4 * Math.Sqrt(PosteriorVariance / Replicates)
        );

        var trials = run.Table("check", "replicates");
        Close.Absolute(TwoSidedBinomialP(trials.Numbers("covers")), score["coverage_p"], 1e-9);
        Close.Absolute(UniformityP(trials.Numbers("rank")), score["rank_p"], 1e-9);
    }

    [Fact]
    public void A_method_that_cannot_fit_the_model_is_refused() =>
        Assert.Contains("'mle' cannot fit this model", space.RunText(Yaml, "check.mle={}").Refused());

    [Fact]
    public void Priors_too_vague_to_draw_from_are_refused()
    {
        var run = space
            .WithPipelines()
            .RunUntil("escapement", "calibration.yaml", "run.priors={ tau2_m: { fixed: 1e9 } }");

        Assert.Contains("needs proper priors", run.Refused());
    }

    /// <summary>In posterior sds, the truth is standard normal and the interval is shift +/- 1.96 spread.</summary>
    private static double TrueCoverage(double spread, double shift) =>
        Normal.CDF(0, 1, shift + 1.96 * spread) - Normal.CDF(0, 1, shift - 1.96 * spread);

    private static double TwoSidedBinomialP(double[] covers)
    {
        var lowerTail = Binomial.CDF(0.95, covers.Length, covers.Sum());
        var upperTail = 1 - Binomial.CDF(0.95, covers.Length, covers.Sum() - 1);
        return Math.Min(1, 2 * Math.Min(lowerTail, upperTail));
    }

    /// <summary>Pearson's test on ranks from 0 to 49, in ten bins of five.</summary>
    private static double UniformityP(double[] ranks)
    {
        const int Bins = 10;
        var expected = (double)ranks.Length / Bins;
        var counts = ranks.CountBy(rank => (int)rank / 5).Select(bin => bin.Value);
        var chiSquared = counts.Sum(count => count * count / expected) - ranks.Length;
        return 1 - ChiSquared.CDF(Bins - 1, chiSquared);
    }

    private static Row ScoreOf(Finished run) => run.Table("check", "calibration").Rows().Single();

    private static string Describe(Finished run) => $"{CoverageBounds.Covering(ScoreOf(run))} cover. {Bounds}";

    private static void AssertIsCaught(Finished run)
    {
        var asIntended = CoverageBounds.For(Bounds.Replicates, PoorCoverage);
        Assert.True(asIntended.Accepts(ScoreOf(run)), Describe(run));
        Assert.False(Bounds.Accepts(ScoreOf(run)), Describe(run));

        Assert.Equal(FailedGate, run.Manifest.ExitCode);
        Assert.Contains("mean (covers ", Assert.Single(run.Findings("check", "miscalibrated")));
    }

    private Finished Calibrate(double spread, double shift) =>
        space.RunText(Yaml, $"model.spread={spread}", $"model.shift={shift}", $"check.replicates={Bounds.Replicates}");
}
