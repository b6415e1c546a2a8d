using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Plugins.Escapement.Streams;

public sealed class StreamsPosteriorTests : IDisposable
{
    private readonly StreamsSpace streams = new();

    public void Dispose() => streams.Dispose();

    [Fact]
    public void Three_streams_with_totals_and_a_covariate_have_the_posterior_that_JAGS_gives()
    {
        streams.Connect("totals", "stream,year,total,cv\nA,2019,5200,0.05\nB,2019,33000,0.1\nB,2021,15000,\n");
        streams.Connect("covariates", "year,temperature\n2019,9.1\n2020,10.4\n2021,8.7\n");
        var run = streams.Fit(
            Repository.File("tests/Reference/streams_counts.csv"),
            "run.stream_life=12",
            "run.observer_efficiency=0.8",
            "run.priors.arrival_mean={ omega: { normal: { mean: 215, sd: 15 } }, covariates: [temperature], "
                + "slope: { normal: { mean: 0, sd: 3 } } }",
            "posterior.draws=2000",
            "posterior.thin=4"
        );
        var draws = run.Table("posterior", "draws");
        var expected = Repository.Csv(Repository.File("tests/Reference/streams_expected.csv")).Rows();
        var sampled = Array.FindAll(expected, row => draws.Find(row.Text("parameter")) is not null);

        Assert.Equal(expected.Length - 2, sampled.Length);
        Assert.All(sampled, row =>
            AssertQuantiles(row, draws, run.Estimate("posterior", row.Text("parameter"))["ess"])
        );
        AssertInterval(expected[^2], run.Escapement(2020, "C"));
        AssertInterval(expected[^1], run.Estimate("summary", "regional_escapement[2020]"));
    }

    [Fact]
    public void Simulated_streams_are_estimated_better_than_by_trapezoids_and_their_intervals_cover()
    {
        var run = streams.FitRoughly(
            File.ReadAllText(streams.Space.PathOf("data/escapement-simulated/simulated_streams.csv"))
        );
        var truth = Repository
            .Csv(streams.Space.PathOf("data/escapement-simulated/simulated_streams_truth.csv"))
            .Rows();
        var pairs = truth
            .Select(row =>
                (
                    Truth: row["escapement"],
                    Row: run.Escapement((int)row["year"], row.Text("stream"), row.Text("species"))
                )
            )
            .ToList();
        var counted = pairs.FindAll(pair => pair.Row["surveys"] > 0);

        Assert.InRange(pairs.Count(pair => Covers(pair.Row, pair.Truth)), 0.88 * pairs.Count, pairs.Count);
        Assert.True(MeanError("estimate") < MeanError("trapezoidal"));

        double MeanError(string column) => counted.Average(pair => Math.Abs(Math.Log(pair.Row[column] / pair.Truth)));
    }

    [Fact]
    public void Calibration_finds_no_fault_on_a_sparse_design_with_a_total()
    {
        const string Yaml = """
            seed: 1
            stages:
              counts: { uses: ingest, with: { file: counts.csv } }
              totals: { uses: ingest, with: { file: totals.csv } }
              run: { uses: escapement.streams, needs: { counts: counts, totals: totals } }
              check:
                uses: calibrate
                needs: { model: run }
                with: { replicates: 100, gate: true, mcmc: { chains: 1, warmup: 150, draws: 100, thin: 4 } }
            """;
        streams.Space.Write("counts.csv", File.ReadAllText(Repository.File("tests/Reference/streams_counts.csv")));
        streams.Space.Write("totals.csv", "stream,year,total\nA,2019,5200\n");

        var run = streams.Space.RunText(Yaml).Succeeded();

        Assert.Contains(run.Table("check", "calibration").Texts("parameter"), name => name == "escapement[A 2020]");
    }

    [Fact]
    public void Compare_prefers_the_covariate_that_set_the_timing()
    {
        const string Yaml = """
            seed: 1
            stages:
              counts: { uses: ingest, with: { file: counts.csv } }
              weather: { uses: ingest, with: { file: weather.csv } }
              run:
                uses: escapement.streams
                needs: { counts: counts, covariates: weather }
                matrix: { priors.arrival_mean.covariates: { real: [lateness], sham: [parity] } }
              fit: { uses: mcmc, needs: { model: run }, with: { chains: 2, warmup: 200, draws: 300, thin: 2 } }
              ranking: { uses: compare, needs: { fits: fit } }
            """;
        int[] lateness = [-14, 9, 0, 15, -8, -11, 12, 4, -3, 7, -15, 13];
        var counts = lateness.Select(
            (days, i) => StreamsSpace.Counted("", $"{2000 + i}-08-{16 + days:00}", 5000, -9 - days / 2, 9 - days / 2)
        );
        streams.Space.Write("counts.csv", "date,count\n" + string.Concat(counts));
        streams.Space.Write(
            "weather.csv",
            "year,lateness,parity\n" + string.Concat(lateness.Select((days, i) => $"{2000 + i},{days},{i % 2}\n"))
        );

        var run = streams.Space.RunText(Yaml).Succeeded();

        Assert.Contains("real", run.Table("ranking", "comparison").Texts("model")[0]);
        var slope = run.Estimate("fit[priors.arrival_mean.covariates=real]", "slope[arrival_mean,all,lateness]");
        Assert.InRange(1, slope["q2.5"], slope["q97.5"]);
        Assert.True(slope["q2.5"] > 0.5);
    }

    [Fact]
    public void Thinned_counts_of_Cook_Inlet_give_the_trapezoids_of_all_their_counts()
    {
        var totals = Repository.Csv(SharedData.File("escapement/thinned_totals.csv")).Rows();
        var run = streams.FitRoughly(
            File.ReadAllText(SharedData.File("escapement/thinned_counts.csv")),
            "posterior.thin=3",
            "posterior.pointwise_draws=10"
        );
        var byRun = run.Escapements().ToDictionary(KeyOf);
        double[] errors = [.. totals.Select(row => Math.Abs(byRun[KeyOf(row)]["estimate"] / row["total"] - 1)).Order()];

        Assert.InRange(errors[errors.Length / 2], 0, 0.31);
        Assert.InRange(
            totals.Count(row => Covers(byRun[KeyOf(row)], row["total"])),
            0.90 * totals.Length,
            0.98 * totals.Length
        );

        static string KeyOf(Row row) => $"{row.Text("stream")} {row.Text("species")} {row.Text("year")}";
    }

    private static bool Covers(Row row, double truth) => row["q2.5"] <= truth && truth <= row["q97.5"];

    /// <summary>
    /// The share of our draws below each of JAGS's quantiles is within four combined Monte Carlo errors.
    /// </summary>
    private static void AssertQuantiles(Row expected, Table draws, double ess)
    {
        var values = draws.Numbers(expected.Text("parameter"));
        foreach (var (column, share) in new[] { ("lower", 0.025), ("median", 0.5), ("upper", 0.975) })
        {
            var error = Math.Sqrt(share * (1 - share) * (1 / ess + 1 / expected["ess"]));
            var below = (double)values.Count(value => value < expected[column]) / values.Length;
            Close.Absolute(share, below, 4 * error, $"{expected.Text("parameter")} {column}");
        }
    }

    /// <summary>
    /// On the log scale, an end of a 95% interval from 5,000 draws has an error of 1% of the interval.
    /// </summary>
    private static void AssertInterval(Row expected, Row found)
    {
        var tolerance = 0.05 * Math.Log(expected["upper"] / expected["lower"]);
        Close.Absolute(Math.Log(expected["lower"]), Math.Log(found["q2.5"]), tolerance);
        Close.Absolute(Math.Log(expected["median"]), Math.Log(found["estimate"]), tolerance);
        Close.Absolute(Math.Log(expected["upper"]), Math.Log(found["q97.5"]), tolerance);
    }
}
