using MathNet.Numerics.Statistics;

namespace Pipeline.Tests.Stages;

/// <summary>The stage <c>compare</c>, against R's loo package and the scores' definitions.</summary>
public sealed class CompareTests : IDisposable
{
    private static readonly string Yaml = $$"""
        stages:
          a: { uses: ingest, with: { file: '{{Repository.File("tests/Reference/loo_narrow_draws.csv")}}' } }
          b: { uses: ingest, with: { file: '{{Repository.File("tests/Reference/loo_wide_draws.csv")}}' } }
          narrow: { uses: test.fit, needs: { log_likelihood: a } }
          wide: { uses: test.fit, needs: { log_likelihood: b } }
          ranks: { uses: compare, needs: { fits: [narrow, wide] } }
        """;

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void The_scores_agree_with_loo()
    {
        var run = space.RunText(Yaml).Succeeded();

        Close.Tables(Repository.Reference("loo_expected"), run.Table("ranks", "comparison"), ["model"], 1e-6);
        Close.Tables(
            Repository.Reference("loo_pointwise_expected"),
            run.Table("ranks", "pointwise"),
            ["model", "observation"],
            1e-6
        );
        Assert.Single(run.Findings("ranks", "high-pareto-k"));
    }

    [Fact]
    public void DIC_and_the_residual_moments_follow_their_definitions()
    {
        var row = space.RunText(Yaml).Table("ranks", "comparison").Rows()[0];

        // The fixture's plug-in deviance is 20, and its residuals are the squares of 0 to 9.
        var residuals = Enumerable.Range(0, 10).Select(i => (double)i * i);
        Close.Relative(2 * row["mean_deviance"] - 20, row["dic"], 1e-12);
        Close.Relative(residuals.PopulationSkewness(), row["skewness"], 1e-12);
        Close.Relative(residuals.PopulationKurtosis() + 3, row["kurtosis"], 1e-12);
    }

    [Fact]
    public void Fits_to_different_observations_are_refused() =>
        Assert.Contains(
            "were fitted to different observations",
            space.RunText(Yaml, "b.rename={ y3: other }").Refused()
        );
}
