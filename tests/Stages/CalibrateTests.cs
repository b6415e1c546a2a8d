using MathNet.Numerics.Distributions;

namespace Pipeline.Tests.Stages;

public sealed class CalibrateTests : IDisposable
{
    private const string Yaml = """
        stages:
          model: { uses: test.flawed }
          check: { uses: calibrate, needs: { model: model }, with: { replicates: 400, gate: true, mcmc: { chains: 2, warmup: 0, draws: 400 } } }
        """;

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(0.7, 0, 3)]
    [InlineData(1.6, 0, 3)]
    [InlineData(1, 0.5, 3)]
    public void A_wrong_sampler_is_caught_and_a_right_one_passes(double spread, double shift, int exitCode)
    {
        var run = space.RunText(Yaml, $"model.spread={spread}", $"model.shift={shift}");
        var score = run.Table("check", "calibration").Rows().Single();
        var trials = run.Table("check", "replicates");
        var expected = Normal.CDF(0, 1, shift + 1.96 * spread) - Normal.CDF(0, 1, shift - 1.96 * spread);

        Assert.Equal(exitCode, run.Manifest.ExitCode);
        Assert.Equal(exitCode / 3, run.Findings("check", "miscalibrated").Length);
        Close.Absolute(expected, score["coverage"], 4 * Math.Sqrt(expected * (1 - expected) / 400));
        Close.Absolute(shift * Math.Sqrt(0.5), score["bias"], 4 * Math.Sqrt(0.5 / 400));

        var covering = trials.Numbers("covers").Sum();
        var statistic =
            trials.Numbers("rank").CountBy(rank => (int)rank / 5).Sum(bin => bin.Value * bin.Value / 40.0) - 400;
        Close.Absolute(
            Math.Min(1, 2 * Math.Min(Binomial.CDF(0.95, 400, covering), 1 - Binomial.CDF(0.95, 400, covering - 1))),
            score["coverage_p"],
            1e-9
        );
        Close.Absolute(1 - ChiSquared.CDF(9, statistic), score["rank_p"], 1e-9);
    }

    [Fact]
    public void A_method_that_cannot_fit_the_model_is_refused() =>
        Assert.Contains("'mle' cannot fit this model", space.RunText(Yaml, "check.mle={}").Refused());

    [Fact]
    public void Priors_too_vague_to_draw_from_are_refused() =>
        Assert.Contains(
            "needs proper priors",
            space
                .WithPipelines()
                .RunUntil("escapement", "calibration.yaml", "run.priors={ tau2_m: { fixed: 1e9 } }")
                .Refused()
        );

    /// <summary>With 95% coverage, 6 or more misses in 16 have a chance of 1 in 12,000.</summary>
    [Theory]
    [InlineData("ssra", "stock.index_fit=level", "ssra.particle_posterior={ particles: 64, target_ess: 100 }")]
    [InlineData("escapement", "run.errors=negative_binomial", "escapement.mle=null")]
    [InlineData(
        "coho",
        "tags.likelihood=multinomial",
        "coho.mle=null",
        "coho.mcmc={ chains: 1, warmup: 500, draws: 1000 }"
    )]
    [InlineData("depensation")]
    public void Each_models_simulator_agrees_with_its_fit(string model, params string[] overrides)
    {
        var scores = space
            .WithPipelines()
            .RunUntil(model, "calibration.yaml", [$"{model}.replicates=16", .. overrides])
            .Succeeded()
            .Table(model, "calibration")
            .Rows();

        Assert.InRange(scores.Length, 6, 8);
        Assert.All(scores, score => Assert.InRange(score["coverage"] * score["intervals"], 11, 16));
    }
}
