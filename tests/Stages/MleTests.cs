using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using Pipeline.Numerics.Optimisation;

namespace Pipeline.Tests.Stages;

/// <summary>The stage <c>mle</c>, against models whose fits have closed forms.</summary>
public sealed class MleTests : IDisposable
{
    private static readonly double[] X = [1, 2, 3, 4, 5, 6, 7, 8];
    private static readonly double[] Y = [3.1, 4.4, 4.2, 6.9, 6.1, 8.8, 8.2, 10.5];

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_line_gets_the_textbook_errors_intervals_and_test()
    {
        var run = Fit("lines", Points("one", X, Y), "fit.bootstrap=20000").Succeeded();

        const int DegreesOfFreedom = 6;
        const double SumOfSquaresOfX = 42;
        var (intercept, slope) = MathNet.Numerics.Fit.Line(X, Y);
        var residualSquares = X.Zip(Y, (x, y) => Math.Pow(y - intercept - slope * x, 2)).Sum();
        var se = Math.Sqrt(residualSquares / DegreesOfFreedom / SumOfSquaresOfX);
        var t = StudentT.InvCDF(0, 1, DegreesOfFreedom, 0.975);
        var row = run.Table("fit", "intervals").Rows()[1];
        Close.Relative(slope, row["estimate"], 1e-6);
        Close.Relative(se, row["se"], 1e-5);
        Close.Relative(slope - t * se, row["hessian_lower"], 1e-5);
        Close.Relative(slope - t * se, row["profile_lower"], 1e-4);
        Close.Relative(slope + t * se, run.Estimate("fit", "b[one]")["q97.5"], 1e-4);

        // Resampled residuals have the variance SSQ / n.
        Close.Relative(se * Math.Sqrt((double)DegreesOfFreedom / X.Length), row["bootstrap_sd"], 0.02);

        // The model's special case is a slope of 0.
        var totalSquares = Y.Sum(y => Math.Pow(y - Y.Average(), 2));
        var statistic = X.Length * Math.Log(totalSquares / residualSquares);
        Close.Relative(1 - ChiSquared.CDF(1, statistic), run.Table("fit", "tests").Rows()[0]["p_value"], 1e-5);
    }

    [Fact]
    public void A_Poisson_rate_gets_its_exact_error_and_lopsided_profile()
    {
        var row = Fit("rates", Points("one", X[..3], [2, 0, 5])).Succeeded().Estimate("fit", "rate[one]");

        // Three counts sum to 7. This is 0 where the deviance reaches its 95% limit.
        double Drop(double rate) => 2 * (7 * Math.Log(7.0 / 3 / rate) - 7 + 3 * rate) - ChiSquared.InvCDF(1, 0.95);
        Close.Relative(7.0 / 3, row["estimate"], 1e-5);
        Close.Relative(Math.Sqrt(7) / 3, row["sd"], 1e-3);
        Close.Relative(Brent.FindRoot(Drop, 0.1, 7.0 / 3), row["q2.5"], 1e-4);
        Close.Relative(Brent.FindRoot(Drop, 7.0 / 3, 20), row["q97.5"], 1e-4);
    }

    [Fact]
    public void Troubled_groups_get_findings_and_nulls_and_the_rest_go_on()
    {
        var sound = Points("one", X, Y);
        var troubled =
            Points("steep", X, [.. Y.Select(y => 50 * y)])
            + Points("pair", X[..2], Y[..2])
            + Points("lone", X[..1], Y[..1])
            + Points("broken", X, Y);
        var run = Fit("lines", sound + troubled).Succeeded();

        var alone = Fit("lines", sound);
        Assert.Equal(alone.Estimate("fit", "b[one]")["sd"], run.Estimate("fit", "b[one]")["sd"]);

        var steep = run.Estimate("fit", "b[steep]");
        Assert.Contains("b[steep]", Assert.Single(run.Findings("fit", "on-bound")));
        Assert.Equal(10, steep["estimate"]);
        Assert.Null(steep.Cell("sd"));
        Assert.Null(steep.Cell("q97.5"));

        Assert.Contains("pair", Assert.Single(run.Findings("fit", "too-few-observations")));
        Assert.Equal(2, run.Findings("fit", "not-fitted").Length);
        Assert.Null(run.Estimate("fit", "a[lone]").Cell("estimate"));
        Assert.Null(run.Estimate("fit", "a[broken]").Cell("estimate"));
    }

    [Fact]
    public void A_parameter_that_the_data_ignore_gets_no_standard_error()
    {
        var run = Fit("rates", Points("idle", X[..3], [2, 0, 5])).Succeeded();

        Assert.Contains("idle[idle]", Assert.Single(run.Findings("fit", "flat-likelihood")));
        var idle = run.Estimate("fit", "idle[idle]");
        Assert.Null(idle.Cell("sd"));
        Assert.Null(idle.Cell("q2.5"));
        Assert.Null(idle.Cell("q97.5"));
    }

    [Fact]
    public void A_bootstrap_without_residuals_is_refused() =>
        Assert.Contains("no residuals to resample", Fit("rates", Points("one", X, Y), "fit.bootstrap=100").Refused());

    [Theory]
    [InlineData(1e-6)]
    [InlineData(0.5)]
    [InlineData(40)]
    public void The_search_backs_away_from_where_the_cost_has_no_value(double start)
    {
        var search = new QuasiNewton(x => 100 * x[0] - Math.Log(x[0]), new Box([-50], [50]));
        var fit = search.Minimise([start]);

        Close.Relative(0.01, fit.Point[0], 1e-3);
    }

    private static string Points(string group, double[] x, double[] y) =>
        string.Concat(x.Zip(y, (a, b) => $"{group},{a},{b}\n"));

    private Finished Fit(string model, string rows, params string[] overrides)
    {
        space.Write("d.csv", "group,x,y\n" + rows);
        var yaml = $$"""
            stages:
              d: { uses: ingest, with: { file: d.csv } }
              m: { uses: test.{{model}}, needs: { points: d } }
              fit: { uses: mle, needs: { model: m } }
            """;
        return space.RunText(yaml, overrides);
    }
}
