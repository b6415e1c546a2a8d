namespace Pipeline.Tests.Stages;

/// <summary>A model that gives only a likelihood and priors, fitted by <c>mle</c> and by <c>mcmc</c>.</summary>
public sealed class LikelihoodModelTests : IDisposable
{
    private const string Yaml = """
        stages:
          values: { uses: ingest, with: { file: values.csv } }
          level: { uses: test.level, needs: { values: values }, with: { mean: { normal: { mean: 1, sd: 2 } } } }
          fit: { uses: mle, needs: { model: level } }
          posterior: { uses: mcmc, needs: { model: level }, with: { target_ess: 4000 } }
        """;

    private readonly Workspace space = new();

    public LikelihoodModelTests() => space.Write("values.csv", "value\n2\n3\n3\n4\n");

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_normal_mean_has_its_textbook_estimate_and_posterior()
    {
        var run = space.RunText(Yaml).Succeeded();
        var fit = run.Estimate("fit", "mean");
        var posterior = run.Estimate("posterior", "mean");

        // The four values have a mean of 3 and an sd of 1 each, so the standard error is 0.5.
        Close.Absolute(3, fit["estimate"], 1e-4);
        Close.Absolute(3 + 1.96 * 0.5, fit["q97.5"], 1e-3);
        Close.Absolute(6, run.Estimate("fit", "twice")["estimate"], 2e-4);

        // The data have a precision of 4 and a sum of 12. The prior has a precision of 0.25 and a mean of 1.
        const double Precision = 4.25;
        Close.Absolute((12 + 0.25) / Precision, posterior["mean"], 4 * posterior["mcse"]);
        Close.Relative(Math.Sqrt(1 / Precision), posterior["sd"], 4 / Math.Sqrt(2 * 4000));
    }

    [Fact]
    public void Doubled_thinning_reaches_a_target_that_the_same_number_of_draws_would_miss()
    {
        string[] few = ["posterior.draws=1000", "posterior.max_draws=1000", "posterior.target_ess=3200"];
        Assert.Single(space.RunText(Yaml, few).Findings("posterior", "not-converged"));

        var run = space.RunText(Yaml, [.. few, "posterior.max_thin=64"]).Succeeded();
        var mean = run.Estimate("posterior", "mean");

        Assert.Empty(run.Findings("posterior", "not-converged"));
        Assert.Equal(4000, run.Table("posterior", "draws").RowCount);
        Close.Absolute((12 + 0.25) / 4.25, mean["mean"], 4 * mean["mcse"]);
    }

    [Fact]
    public void A_posterior_at_its_priors_bound_is_doubted() =>
        Assert.Single(space.RunText(Yaml, "level.mean={ uniform: [-5, 2] }").Findings("posterior", "prior-bound"));
}
