using MathNet.Numerics.Statistics;

namespace Pipeline.Tests.Stages;

/// <summary>The scales, moments and bootstrap of <c>hyper-mle</c>, against Newman (2000) and closed forms.</summary>
public sealed class HyperScaleTests : IDisposable
{
    private const string Yaml = """
        stages:
          d: { uses: ingest, with: { file: d.csv } }
          s: { uses: ingest, with: { file: s.csv } }
          m: { uses: test.means, needs: { points: d }, with: { theta: {}, se: 0.001 } }
          hyper: { uses: hyper-mle, needs: { model: m, separate: s }, with: { chains: 2, warmup: 30, draws: 100 } }
          empirical: { uses: mcmc, needs: { model: m, hyper: hyper }, with: { chains: 2, warmup: 100, draws: 500 } }
        """;

    private const string UsualScaleOf5 = "m.usual={ omega2: { fixed: 5 } }";

    /// <summary>The MLEs of the U.S. catchability in the paper's Table 2.</summary>
    private static readonly double[] Catchabilities = [7.20, 3.52, 4.58, 12.84, 19.59, 16.77];

    private static readonly double[] InOtherUnits = Array.ConvertAll(Catchabilities, q => 100 * q);

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    /// <summary>Section 5.1 rounds these to the digits given.</summary>
    [Theory]
    [InlineData("{ family: beta, upper: 10 }", new[] { 5.39, 1.42, 6.61, 4.28, 2.43, 5.77 }, 2.3, 0.05)]
    [InlineData("{ family: gamma }", new[] { 7.20, 3.52, 4.58, 12.84, 19.59, 16.77 }, 5, 0.5)]
    [InlineData("{ family: gamma }", new[] { 3.92, 4.00, 3.32, 10.21, 3.48, 2.96 }, 2, 0.5)]
    public void The_rule_gives_the_papers_scales(string theta, double[] values, double scale, double rounding) =>
        Close.Absolute(scale, ScaleOf(Fit(values, $"m.theta={theta}", "hyper.scales=rule")), rounding);

    [Fact]
    public void A_default_that_suits_the_fits_is_kept_and_gives_the_papers_mean()
    {
        var run = Fit([7.20, 3.67, 4.58, 12.84, 19.51, 16.01], UsualScaleOf5);

        var row = run.Table("hyper", "distributions").Rows().Single();
        Assert.Empty(run.Findings("hyper", "scales-from-fits"));
        Close.Absolute(11.25, row["mean"], 0.005);
        Close.Absolute(5 * 0.511, row["mean_se"], 0.005);
        Close.Absolute(5 * Math.Sqrt(2.25), row["sd"], 0.005);
    }

    [Fact]
    public void The_papers_beta_has_the_mean_and_sd_of_its_first_table()
    {
        const string Beta = "m.theta={ family: beta, upper: 10, omega2: { fixed: 2.3 } }";
        var row = Fit([5.39, 1.42, 6.61, 4.28, 2.43, 5.77], Beta).Table("hyper", "distributions").Rows().Single();

        Close.Absolute(4.48, row["mean"], 0.01);
        Close.Absolute(2.19, row["sd"], 0.01);
        Close.Absolute(4.32, row["separate_mean"], 0.005);
        Close.Absolute(2.02, row["separate_sd"], 0.015);
    }

    [Fact]
    public void A_default_in_other_units_gives_way_and_flat_fits_do_not_sway_the_rule()
    {
        WriteData([.. InOtherUnits, 900, 1100]);
        space.Write("s.csv", Separate(InOtherUnits) + "theta[6],90000,\ntheta[7],50000,800000\n");

        var run = space.RunUntil("hyper", space.Write("p.yaml", Yaml), UsualScaleOf5).Succeeded();

        Assert.Single(run.Findings("hyper", "scales-from-fits"));
        Close.Relative(1.2 * InOtherUnits.Variance() / InOtherUnits.Mean(), ScaleOf(run), 1e-12);
        Assert.Equal([ScaleOf(run)], run.Table("hyper", "draws").Numbers("omega2[theta]").Distinct());
    }

    [Fact]
    public void With_too_few_sharp_fits_the_rule_takes_the_flat_ones_too_and_warns()
    {
        WriteData(Catchabilities);
        space.Write("s.csv", Separate(Catchabilities[..2]) + "theta[2],4,\ntheta[3],13,\ntheta[4],20,500\n");

        var run = space.RunUntil("hyper", space.Write("p.yaml", Yaml), UsualScaleOf5, "hyper.scales=rule").Succeeded();

        double[] estimates = [.. Catchabilities[..2], 4, 13, 20];
        Assert.Contains("likelihood of theta is flat", Assert.Single(run.Findings("hyper", "scale-from-flat-fits")));
        Close.Relative(1.2 * estimates.Variance() / estimates.Mean(), ScaleOf(run), 1e-12);
    }

    [Fact]
    public void With_too_few_fits_of_any_kind_the_scale_stays_and_warns()
    {
        WriteData(Catchabilities);
        space.Write("s.csv", Separate(Catchabilities[..2]));

        var run = space.RunUntil("hyper", space.Write("p.yaml", Yaml), UsualScaleOf5, "hyper.scales=rule").Succeeded();

        Assert.Single(run.Findings("hyper", "scale-not-set"));
        Assert.Equal(["omega[theta]"], run.Table("hyper", "estimates").Texts("parameter"));
    }

    [Theory]
    [InlineData("m.theta={ omega2: { fixed: 5 } }", "hyper.scales=auto")]
    [InlineData("m.theta={ omega2: { fixed: 5 } }", "hyper.scales=rule")]
    [InlineData("m.theta={}", "hyper.scales=model")]
    public void A_scale_that_the_user_wants_is_kept_with_a_warning(string theta, string scales)
    {
        var run = Fit(InOtherUnits, UsualScaleOf5, theta, scales);

        Assert.Equal(["omega[theta]"], run.Table("hyper", "estimates").Texts("parameter"));
        Assert.Single(run.Findings("hyper", "hyperdistribution-misfit"));
    }

    [Fact]
    public void With_a_covariate_the_rule_takes_the_scatter_about_the_regression()
    {
        // These residuals sum to 0, and so do their products with x.
        double[] residuals = [1, -2, 1, 1, -2, 1];
        double[] values = [.. residuals.Select((residual, x) => 3.0 * x + residual)];

        var run = Fit(values, "m.theta={ family: normal, covariates: [x] }", "hyper.scales=rule");

        Close.Relative(Math.Sqrt(1.2 * 12 / 4), ScaleOf(run), 1e-9);
    }

    [Fact]
    public void Empirical_Bayes_shrinks_by_the_chosen_scale()
    {
        WriteData(Catchabilities);
        string[] settings = ["m.se=4", "m.usual={ family: normal, omega2: { fixed: 0.01 } }"];

        var run = space.RunText(Yaml, settings).Succeeded();

        var centre = run.Estimate("hyper", "omega[theta]")["estimate"];
        var variance = 1.2 * Catchabilities.Variance();
        var shrunk = centre + variance / (variance + 16) * (Catchabilities[4] - centre);
        var row = run.Estimate("empirical", "theta[4]");
        Close.Absolute(shrunk, row["mean"], 4 * row["mcse"]);
    }

    [Fact]
    public void The_bootstrap_gives_the_standard_error_of_a_normal_mean()
    {
        const int Replicates = 100;
        const string Normal = "m.theta={ family: normal, omega2: { fixed: 4 } }";

        var run = Fit(Catchabilities, Normal, "m.se=3", $"hyper.bootstrap={Replicates}");

        // Each observation has an sd of 5. The tolerances are three Monte Carlo errors.
        var se = 5 / Math.Sqrt(Catchabilities.Length);
        var row = run.Table("hyper", "bootstrap").Rows()[0];
        Close.Relative(se, row["se"], 3 / Math.Sqrt(2 * Replicates));
        Close.Absolute(0, row["bias"], 3 * se / Math.Sqrt(Replicates));
        Assert.Equal(Replicates, run.Table("hyper", "bootstrap_draws").RowCount);
    }

    [Fact]
    public void The_rule_is_refused_without_separate_fits()
    {
        WriteData(Catchabilities);

        var run = space.RunText(Yaml.Replace(", separate: s", ""), "hyper.scales=rule");

        Assert.Contains("Connect an 'mle' stage", run.Refused());
    }

    private static double ScaleOf(Finished run) => run.Estimate("hyper", "omega2[theta]")["estimate"];

    private static string Separate(double[] values) =>
        "parameter,estimate,sd\n" + string.Concat(values.Select((y, i) => $"theta[{i}],{y},0.001\n"));

    private void WriteData(double[] values)
    {
        space.Write("d.csv", "group,x,y\n" + string.Concat(values.Select((y, i) => $"{i},{i},{y}\n")));
        space.Write("s.csv", Separate(values));
    }

    private Finished Fit(double[] values, params string[] overrides)
    {
        WriteData(values);
        return space.RunUntil("hyper", space.Write("p.yaml", Yaml), overrides).Succeeded();
    }
}
