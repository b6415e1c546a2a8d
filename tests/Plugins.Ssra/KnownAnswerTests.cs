namespace Pipeline.Tests.Plugins.Ssra;

public sealed class KnownAnswerTests : IDisposable
{
    private readonly Workspace space = new Workspace().WithPipelines();

    public void Dispose() => space.Dispose();

    [Fact]
    public void Reference_points_match()
    {
        var run = Fixed("3e7", "0.4", "stock.landings_unit=lb");

        Close.Relative(2.6459406, Series(run, "ssb")[0] / 3e7, 1e-7);
        Close.Absolute(0.152663, run.Estimate("filter", "fmsy")["estimate"], 5e-7);
        Close.Relative(31_634_585, run.Estimate("filter", "ssbmsy")["estimate"], 1e-6);
        Close.Relative(6_295_949, run.Estimate("filter", "msy")["estimate"], 1e-7);
    }

    [Fact]
    public void The_trajectory_without_deviations_matches()
    {
        var run = Fixed("5.8e7", "0.45");
        var reference = Repository.Reference("ssra_trajectory");

        foreach (var series in new[] { "f", "ssb", "index" })
        {
            Assert.Equal(reference.RowCount, Series(run, series).Length);
            Assert.All(reference.Numbers(series).Zip(Series(run, series)), pair =>
                Close.Relative(pair.First, pair.Second, 1e-7, series)
            );
        }

        var index = reference.Numbers("index");
        Close.Relative(index[^1] / index[^2], Series(run, "lambda")[^1], 1e-7);
    }

    [Theory]
    [InlineData("sedar17", "ssra_sedar17_posterior", new[] { "r0", "sigma_r" })]
    [InlineData("ssra-simulation", "ssra_simulated_posterior", new string[0])]
    public void The_posterior_matches_within_four_combined_errors(string pipeline, string reference, string[] pressing)
    {
        var run = space.RunUntil("posterior", $"{pipeline}.yaml").Succeeded();

        foreach (var expected in Repository.Reference(reference).Rows())
        {
            var actual = run.Estimate("posterior", expected.Text("parameter"));
            Close.Absolute(
                expected["mean"],
                actual["mean"],
                4 * double.Hypot(expected["mcse"], actual["mcse"]),
                expected.Text("parameter")
            );
            Assert.True(actual["ess"] >= 1000);
        }

        Assert.Equal(pressing, run["posterior"].Findings.Select(finding => finding.Message.Split(' ')[0]));
    }

    [Fact]
    public void The_published_filter_collapses_and_says_so()
    {
        var run = space.RunUntil("filter", "sedar17.yaml", "filter.resampling=multinomial").Succeeded();
        var health = run.Table("filter", "filter");
        var survivors = health.Numbers("survivors");

        // An independent implementation keeps 20 to 26, a count whose sd is near 5.
        Assert.InRange(survivors[^1], 8, 45);
        Assert.Equal(survivors.OrderDescending(), survivors);
        Assert.Equal(Enumerable.Range(1901, 107).Select(year => (double)year), health.Numbers("year"));
        Assert.StartsWith(
            $"only {survivors[^1]} of 50,000 starting particles survive",
            run.Findings("filter", "filter-collapse").Single()
        );
    }

    [Fact]
    public void A_filter_that_does_not_collapse_agrees_with_the_exact_posterior()
    {
        var run = space.RunUntil("filter", "ssra-simulation.yaml").Succeeded();

        foreach (var expected in Repository.Reference("ssra_simulated_posterior").Rows())
        {
            var actual = run.Estimate("filter", expected.Text("parameter"));
            Close.Absolute(
                expected["mean"],
                actual["mean"],
                4 * double.Hypot(expected["mcse"], actual["mcse"]),
                expected.Text("parameter")
            );
        }
    }

    [Fact]
    public void Deviations_start_with_the_recruits_after_the_first_recorded_landings()
    {
        var rows = space.RunUntil("filter", "sedar17.yaml").Table("filter", "trajectories").Rows();

        Assert.Equal(1951, rows.First(row => row.Text("series") == "deviation" && row["sd"] > 0)["year"]);
        Assert.All(rows.Where(row => row.Text("series") == "f" && row["year"] >= 1982), row =>
            Assert.True(row["q2.5"] >= 0.15 && row["q97.5"] <= 1.05)
        );
    }

    [Fact]
    public void A_short_sample_carries_a_warning() =>
        Assert.Single(
            space
                .RunUntil("posterior", "sedar17.yaml", "posterior.max_draws=100", "posterior.particles=50")
                .Findings("posterior", "low-ess")
        );

    private static double[] Series(Finished run, string series) =>
        [
            .. run.Table("filter", "trajectories")
                .Rows()
                .Where(row => row.Text("series") == series)
                .Select(row => row["estimate"]),
        ];

    private Finished Fixed(string r0, string h, params string[] more) =>
        space
            .RunUntil(
                "filter",
                "sedar17.yaml",
                [
                    $"stock.priors={{r0: {{fixed: {r0}}}, h: {{fixed: {h}}}, sigma_r: {{fixed: 0}}}}",
                    "stock.f_bounds=[]",
                    "filter.particles=10",
                    .. more,
                ]
            )
            .Succeeded();
}
