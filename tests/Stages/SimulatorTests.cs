using MathNet.Numerics.Distributions;

namespace Pipeline.Tests.Stages;

/// <summary>Each bundled model's simulator, run through <c>calibrate</c> by the shipped pipeline.</summary>
public sealed class SimulatorTests : IDisposable
{
    private const int FewReplicates = 16;

    /// <summary>The truth's rank among 49 draws runs from 0 to 49.</summary>
    private const int Ranks = 50;

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    /// <summary>
    /// These fits are slow, so there are few replicates, and a count of covering intervals would say little. The
    /// truth's rank in each replicate says more. Telling 95% coverage from 85% takes the whole of calibration.yaml.
    /// </summary>
    [Theory]
    [InlineData("ssra", "stock.index_fit=level", "ssra.particle_posterior={ particles: 64, target_ess: 100 }")]
    [InlineData("escapement", "run.errors=negative_binomial", "escapement.mle=null")]
    [InlineData(
        "coho",
        "tags.likelihood=multinomial",
        "coho.mle=null",
        "coho.mcmc={ chains: 1, warmup: 500, draws: 1000 }"
    )]
    public void Each_models_simulator_agrees_with_its_fit(string model, params string[] overrides)
    {
        // With 95% coverage, 6 or more misses in 16 have a chance of 1 in 12,000.
        const int FewestCovering = 11;

        var run = Calibrate(model, FewReplicates, overrides);
        var scores = run.Table(model, "calibration").Rows();

        Assert.InRange(scores.Length, 6, 8);
        Assert.All(scores, score => Assert.InRange(CoverageBounds.Covering(score), FewestCovering, FewReplicates));
        Assert.All(RanksByQuantity(run, model), ranks => Assert.True(LookUniform(ranks), string.Join(' ', ranks)));
    }

    /// <summary>
    /// The ranks of a sampler that is 1.46 posterior sds off, which covers 11 of 16 on average. They are spread as
    /// evenly as its ranks can be, so no seed is involved.
    /// </summary>
    [Fact]
    public void The_ranks_expose_a_bias_that_the_count_of_covering_intervals_would_accept()
    {
        Assert.True(LookUniform(EvenRanks(bias: 0)));
        Assert.False(LookUniform(EvenRanks(bias: 1.46)));

        static double[] EvenRanks(double bias) =>
            [
                .. Enumerable
                    .Range(0, FewReplicates)
                    .Select(i => bias + Normal.InvCDF(0, 1, (i + 0.5) / FewReplicates))
                    .Select(z => Math.Floor(Ranks * Normal.CDF(0, 1, z))),
            ];
    }

    /// <summary>docs/calibration.md gives these methods a coverage as low as 70%, from 200 replicates.</summary>
    [Fact]
    public void The_known_bias_of_both_profile_methods_of_depensation_is_caught()
    {
        const int Replicates = 100;
        var run = Calibrate("depensation", Replicates, ["taxa.methods=[exact, beta]"]);
        var scores = run.Table("depensation", "calibration").Rows();

        Assert.InRange(scores.Length, 6, 8);
        Assert.Equal(2, run.Findings("depensation", "miscalibrated").Length);

        var calibrated = CoverageBounds.For(Replicates);
        var rejected = scores.Where(score => !calibrated.Accepts(score)).Select(score => score.Text("method"));
        Assert.Equal(["taxa", "taxa_beta"], rejected.Distinct());

        var fewest = CoverageBounds.For(Replicates, coverage: 0.7).Fewest;
        Assert.All(scores, score => Assert.InRange(CoverageBounds.Covering(score), fewest, Replicates));
    }

    private static IEnumerable<double[]> RanksByQuantity(Finished run, string model) =>
        run.Table(model, "replicates")
            .Rows()
            .GroupBy(trial => trial.Text("parameter"))
            .Select(trials => trials.Select(trial => trial["rank"]).ToArray());

    /// <summary>
    /// An exact method's ranks are uniform, so their normal scores are standard normal. A bias moves the scores' mean,
    /// and narrow intervals inflate their squares. Each test has a false-alarm rate of 1 in 10,000.
    /// </summary>
    private static bool LookUniform(double[] ranks)
    {
        var scores = ranks.Select(rank => Normal.InvCDF(0, 1, (rank + 0.5) / Ranks)).ToList();
        var mostMean = Normal.InvCDF(0, 1, 1 - CoverageBounds.FalseAlarmRate / 2) / Math.Sqrt(scores.Count);
        var mostSquares = ChiSquared.InvCDF(scores.Count, 1 - CoverageBounds.FalseAlarmRate);
        return Math.Abs(scores.Average()) <= mostMean && scores.Sum(score => score * score) <= mostSquares;
    }

    private Finished Calibrate(string model, int replicates, string[] overrides) =>
        space
            .WithPipelines()
            .RunUntil(model, "calibration.yaml", [$"{model}.replicates={replicates}", .. overrides])
            .Succeeded();
}
