using MathNet.Numerics.Statistics;

namespace Pipeline.Tests.Stages;

/// <summary>The stage <c>hyper-mle</c>, and <c>mcmc</c> on a hierarchy, against closed forms and a paper.</summary>
public sealed class HyperMleTests : IDisposable
{
    private const string Yaml = """
        stages:
          d: { uses: ingest, with: { file: d.csv } }
          m: { uses: test.means, needs: { points: d }, with: { theta: { family: normal } } }
          hyper: { uses: hyper-mle, needs: { model: m }, with: { draws: 2500, thin: 2 } }
          empirical: { uses: mcmc, needs: { model: m, hyper: hyper }, with: { draws: 4000 } }
          full: { uses: mcmc, needs: { model: m }, with: { draws: 4000, thin: 2 } }
        """;

    private static readonly double[] Y = [2.1, 7.4, 4.4, 5.9, 1.2, 6.6, 3.8, 8.3, 4.9, 5.2];

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void The_normal_normal_model_gets_its_closed_form()
    {
        var run = Fit("empirical", Y).Succeeded();

        var mu = run.Estimate("hyper", "omega[theta]");
        var tau = run.Estimate("hyper", "omega2[theta]");
        Near(Y.Average(), mu, "estimate");
        Near(Tau(Y), tau, "estimate");

        var jackknifedTaus = Y.Select((_, leftOut) => Tau(Y.Where((_, i) => i != leftOut)));
        Close.Relative(Y.StandardDeviation() / Math.Sqrt(Y.Length), mu["sd"], 0.03);
        Close.Relative(Math.Sqrt((Y.Length - 1) * jackknifedTaus.PopulationVariance()), tau["sd"], 0.05);

        var informationSe = run.Table("hyper", "errors").Rows()[0]["information_se"];
        var drawsOfMu = run.Table("hyper", "draws").Numbers("omega[theta]");
        Close.Relative(Math.Sqrt(Y.PopulationVariance() / Y.Length), informationSe, 0.03);
        Close.Relative(mu["sd"], drawsOfMu.StandardDeviation(), 0.05);

        // Empirical Bayes shrinks each y towards mu.
        var tauSquared = tau["estimate"] * tau["estimate"];
        var shrunk = mu["estimate"] + tauSquared / (tauSquared + 1) * (Y[0] - mu["estimate"]);
        Near(shrunk, run.Estimate("empirical", "theta[0]"), "mean");

        // Each y is normal with variance tau^2 + 1.
        static double Tau(IEnumerable<double> y) => Math.Sqrt(y.PopulationVariance() - 1);
    }

    [Fact]
    public void From_a_poor_start_the_steps_are_cut_short_and_still_arrive()
    {
        space.Write("s.csv", "parameter,estimate\ntheta[0],12\ntheta[1],13");
        space.Write("d.csv", "group,y\n" + string.Concat(Y.Select((y, i) => $"{i},{y}\n")));
        var far = space.Write(
            "far.yaml",
            Yaml.Replace("{ model: m }, with: { draws: 2500", "{ model: m, separate: s }, with: { draws: 2500")
                + "\n  s: { uses: ingest, with: { file: s.csv } }"
        );

        var run = space.RunUntil("hyper", far).Succeeded();
        Assert.Equal(true, run.Table("hyper", "rounds").Rows()[0].Cell("cut_short"));
        Near(Y.Average(), run.Estimate("hyper", "omega[theta]"), "estimate");
        Assert.Equal(3, space.RunUntil("hyper", far, "hyper.max_rounds=1").Manifest.ExitCode);
    }

    [Fact]
    public void A_covariate_gets_the_regression_slope_and_a_fixed_hyperparameter_stays_out()
    {
        var run = Fit("hyper", Y, "m.theta={ family: normal, covariates: [x], omega2: { fixed: 2 } }").Succeeded();

        Near(Slope(Y), run.Estimate("hyper", "slope[theta,x]"), "estimate");
        Assert.Equal(["omega[theta]", "slope[theta,x]"], run.Table("hyper", "estimates").Texts("parameter"));
    }

    [Fact]
    public void A_log_linear_covariate_gets_the_slope_of_the_logs()
    {
        var run = Fit("hyper", Y, "m.se=0.001", "m.theta={ family: lognormal, covariates: [x] }").Succeeded();

        var logs = Array.ConvertAll(Y, y => Math.Log(y));
        Close.Relative(Slope(logs), run.Estimate("hyper", "slope[theta,x]")["estimate"], 1e-3);
    }

    [Fact]
    public void The_fully_Bayesian_fit_matches_quadrature()
    {
        var run = Fit("full", Y, "m.theta={ family: normal, omega2: { uniform: [0, 10] } }").Succeeded();

        var taus = Enumerable.Range(0, 2000).Select(i => (i + 0.5) / 200).ToList();
        var meanTau = taus.Sum(tau => tau * Density(tau)) / taus.Sum(Density);
        Near(meanTau, run.Estimate("full", "omega2[theta]"), "mean");
        Near(Y.Average(), run.Estimate("full", "omega[theta]"), "mean");

        // With a flat prior on the mean, tau's posterior is v^-(n-1)/2 exp(-SSQ / 2v), where v = tau^2 + 1.
        static double Density(double tau)
        {
            var v = tau * tau + 1;
            var halfFreedom = (Y.Length - 1) / 2.0;
            return Math.Pow(v, -halfFreedom) * Math.Exp(-halfFreedom * Y.Variance() / v);
        }
    }

    /// <summary>Newman (2000): the empirical Bayes columns of Table 2, as if exact, give Table 1.</summary>
    [Theory]
    [InlineData(
        "family: beta, upper: 10, omega2: { fixed: 2.3 }",
        new[] { 5.39, 1.42, 6.61, 4.28, 2.43, 5.77 },
        1.874,
        0.643
    )]
    [InlineData("omega2: { fixed: 0.1 }", new[] { 2.26, 1.99, 2.36, 2.13, 2.72, 2.92 }, 24.25, 1.411)]
    [InlineData("omega2: { fixed: 5 }", new[] { 7.20, 3.67, 4.58, 12.84, 19.51, 16.01 }, 2.250, 0.511)]
    [InlineData("omega2: { fixed: 2 }", new[] { 3.93, 4.01, 3.33, 10.18, 3.49, 3.02 }, 2.590, 0.364)]
    [InlineData("omega2: { fixed: 1.1 }", new[] { 31.95, 42.69, 29.57, 37.45, 31.94, 32.13 }, 31.43, 1.692)]
    [InlineData("omega2: { fixed: 30 }", new[] { 1.95, 25.83, 0.76, 0.86, 42.46, 19.91 }, 0.560, 0.186)]
    public void The_coho_papers_cohorts_give_its_hyperparameters(
        string distribution,
        double[] values,
        double omega,
        double se
    )
    {
        var row = Fit("hyper", values, "m.se=0.001", $"m.theta={{ {distribution} }}", "hyper.draws=200")
            .Succeeded()
            .Estimate("hyper", "omega[theta]");

        Close.Absolute(omega, row["estimate"], omega > 10 ? 0.005 : 0.0006);
        Close.Absolute(se, row["sd"], 0.001);
    }

    [Fact]
    public void Two_groups_get_no_jackknife()
    {
        var run = Fit("hyper", Y[..2], "m.theta={ family: normal, omega2: { fixed: 2 } }").Succeeded();

        Assert.Single(run.Findings("hyper", "no-jackknife"));
        Assert.Null(run.Estimate("hyper", "omega[theta]").Cell("sd"));
    }

    [Fact]
    public void On_the_escapement_model_it_lands_inside_the_posterior()
    {
        File.AppendAllText(
            space.WithPipelines().PathOf("escapement.yaml"),
            "  hyper: { uses: hyper-mle, needs: { model: run, separate: separate }, with: { draws: 400, thin: 4 } }\n"
        );
        var run = space
            .Run("escapement.yaml", "separate.bootstrap=0", "posterior.thin=2", "curves.draws=10")
            .Succeeded();

        Assert.All(run.Table("hyper", "estimates").Rows(), AssertWithinOneSd);

        void AssertWithinOneSd(Row row)
        {
            var parameter = row.Text("parameter");
            var posterior = run.Estimate("posterior", parameter);
            Close.Absolute(posterior["estimate"], row["estimate"], posterior["sd"], parameter);
        }
    }

    /// <summary>The least-squares slope on the covariate x, which numbers the groups from 0.</summary>
    private static double Slope(double[] values)
    {
        var x = values.Select((_, i) => (double)i).ToArray();
        return MathNet.Numerics.Fit.Line(x, values).B;
    }

    private static void Near(double expected, Row row, string column) =>
        Close.Absolute(expected, row[column], 4 * row["mcse"], row.Text("parameter"));

    private Finished Fit(string until, double[] values, params string[] overrides)
    {
        space.Write("d.csv", "group,x,y\n" + string.Concat(values.Select((y, i) => $"{i},{i},{y}\n")));
        return space.RunUntil(until, space.Write("p.yaml", Yaml), overrides);
    }
}
