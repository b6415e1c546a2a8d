namespace Pipeline.Tests.Stages;

/// <summary>Each bundled model's simulator, run through <c>calibrate</c> by the shipped pipeline.</summary>
public sealed class SimulatorTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    /// <summary>
    /// These fits are slow, so there are few replicates. They show a simulator that is of another model than the fit,
    /// but cannot tell 95% coverage from 85%. That takes the whole of calibration.yaml.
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
    public void No_simulator_is_far_from_its_exact_fit(string model, params string[] overrides)
    {
        const int Replicates = 16;

        // With 95% coverage, 6 or more misses in 16 have a chance of 1 in 12,000.
        const int FewestCovering = 11;

        var scores = Calibrate(model, Replicates, overrides).Table(model, "calibration").Rows();

        Assert.InRange(scores.Length, 6, 8);
        Assert.All(scores, score => Assert.InRange(CoverageBounds.Covering(score), FewestCovering, Replicates));
    }

    /// <summary>docs/calibration.md gives these methods a coverage as low as 70%, from 200 replicates.</summary>
    [Fact]
    public void The_known_bias_of_both_depensation_methods_is_caught()
    {
        const int Replicates = 100;
        var run = Calibrate("depensation", Replicates, []);
        var scores = run.Table("depensation", "calibration").Rows();

        Assert.InRange(scores.Length, 6, 8);
        Assert.Equal(2, run.Findings("depensation", "miscalibrated").Length);

        var calibrated = CoverageBounds.For(Replicates);
        var rejected = scores.Where(score => !calibrated.Accepts(score)).Select(score => score.Text("method"));
        Assert.Equal(["taxa", "taxa_beta"], rejected.Distinct());

        var fewest = CoverageBounds.For(Replicates, coverage: 0.7).Fewest;
        Assert.All(scores, score => Assert.InRange(CoverageBounds.Covering(score), fewest, Replicates));
    }

    private Finished Calibrate(string model, int replicates, string[] overrides) =>
        space
            .WithPipelines()
            .RunUntil(model, "calibration.yaml", [$"{model}.replicates={replicates}", .. overrides])
            .Succeeded();
}
