using static Pipeline.Tests.Plugins.Escapement.Streams.StreamsSpace;

namespace Pipeline.Tests.Plugins.Escapement.Streams;

/// <summary>
/// Small made-up streams that have misled an escapement model. Most have runs of 1,000 fish that live 10 days.
/// </summary>
public sealed class StreamsCaseTests : IDisposable
{
    private const string PaperYaml = """
        seed: 1
        stages:
          counts: { uses: ingest, with: { file: counts.csv } }
          run: { uses: escapement.model, needs: { counts: counts }, with: { phi1: 10, phi2: 0, window: [160, 300] } }
          posterior: { uses: mcmc, needs: { model: run }, with: { thin: 2 } }
        """;

    private readonly StreamsSpace streams = new();

    public void Dispose() => streams.Dispose();

    [Theory]
    [InlineData("early-year-null")]
    [InlineData("stuck-chain")]
    public void A_year_that_is_five_weeks_early_is_estimated_like_the_others(string name)
    {
        var run = streams.Fit(Case(name), "run.stream_life=10");

        Assert.All(run.Escapements(), row => Close.Relative(1000, row["estimate"], 0.1));
        Assert.All(run.Escapements(), row => Assert.InRange(row["q97.5"], 1000, 2000));
    }

    [Fact]
    public void Lower_limits_are_no_less_than_the_fish_seen()
    {
        var run = streams.Fit(Case("below-peak"), "run.stream_life=10");

        Assert.All(run.Escapements(), row => Assert.InRange(row["q2.5"], 1000, 3000));
    }

    [Fact]
    public void Counts_in_January_belong_to_the_run_of_the_autumn_before()
    {
        // These counts add up to runs of 1,000 at a life of 14 days.
        var run = streams.Fit(Case("january"), "run.stream_life=14");

        Assert.Equal([2019, 2020, 2021], run.Escapements().Select(row => row["year"]));
        Assert.Equal([5, 4, 5], run.Escapements().Select(row => row["surveys"]));
        Assert.All(run.Escapements(), row => Close.Relative(1000, row["estimate"], 0.15));
    }

    [Fact]
    public void A_row_with_only_a_year_is_left_out() =>
        Assert.Equal(3, streams.FitRoughly(File.ReadAllText(Case("spacer-row"))).Escapement(2020)["surveys"]);

    [Fact]
    public void A_zero_in_the_middle_of_a_run_is_named_and_harms_no_year()
    {
        var rows = File.ReadAllLines(Case("not-counted"));
        var without = streams.FitRoughly(string.Join('\n', rows.Where(row => !row.Contains("not counted"))));

        var run = streams.FitRoughly(string.Join('\n', rows));

        Assert.Contains("row 14", Assert.Single(run.Findings("run", "absurd-count")));
        Assert.Equal("absurd-count", run.Escapement(2021).Text("caution"));
        Close.Tables(
            without.Table("posterior", "estimates"),
            run.Table("posterior", "estimates"),
            ["parameter", "unit"],
            0
        );
        Close.Relative(970 * 10 / 14.0, run.Escapement(2019)["estimate"], 0.1);
    }

    [Theory]
    [InlineData("2023-08-15,57000\n", "absurd-count", true)]
    [InlineData("2023-07-25,99999\n", "absurd-count", true)]
    [InlineData("2023-08-15,5700\n", "absurd-count", true)]
    [InlineData("2024-08-15,1000000\n", "doubtful-count", false)]
    public void One_huge_count_is_named_and_the_other_years_stay_as_they_were(string row, string code, bool isLeftOut)
    {
        var counts =
            "date,count\n" + Years(2018, 2022, -14, -7, 0, 7, 14) + Counted("", "2023-08-15", 1000, -14, -7, 7, 14);
        counts += Counted("", "2017-08-15", 1000, 3);
        var without = streams.FitRoughly(counts);

        var run = streams.FitRoughly(counts + row);

        Assert.Contains(row[..10], Assert.Single(run.Findings("run", code)));
        foreach (var year in Enumerable.Range(2017, isLeftOut ? 7 : 6))
        {
            Close.Relative(without.Escapement(year)["estimate"], run.Escapement(year)["estimate"], 0.1);
            Close.Relative(without.Escapement(year)["q97.5"], run.Escapement(year)["q97.5"], 0.25);
        }
    }

    [Fact]
    public void A_peak_that_is_gone_two_days_later_sets_its_year_apart()
    {
        var run = streams.Check("date,count\n" + Years(2018, 2020, -7, 0, 7) + "2021-08-10,600\n2021-08-12,20\n");

        Assert.Contains("600 on 2021-08-10", Assert.Single(run.Findings("run", "doubtful-count")));
    }

    [Fact]
    public void A_count_that_the_fit_cannot_explain_is_named()
    {
        var daily = Enumerable.Range(-20, 40).ToArray();
        var run = streams.FitRoughly("date,count\n" + Years(2020, 2021, daily) + "2021-08-16,1500\n");

        Assert.Contains("2021-08-16 (a count of 1,500)", Assert.Single(run.Findings("posterior", "outlying-count")));
    }

    [Fact]
    public void One_count_gives_a_run_of_at_least_the_fish_seen()
    {
        var row = Assert.Single(streams.FitRoughly("date,count\n2020-10-20,400\n").Escapements());

        Assert.InRange(row["q2.5"], 200, 1000);
        Assert.Equal(400, row["trapezoidal"]);
    }

    [Fact]
    public void The_papers_model_estimates_an_early_year_that_was_well_counted()
    {
        streams.Space.Write("counts.csv", File.ReadAllText(Case("early-year-null")));

        var run = streams.Space.RunText(PaperYaml).Succeeded();

        Close.Relative(1000, run.Estimate("posterior", "escapement[2022]")["estimate"], 0.1);
        Assert.Empty(run.Findings("posterior", "run-unseen"));
        Assert.Empty(run.Findings("posterior", "below-fish-seen"));
    }

    [Fact]
    public void The_papers_model_warns_of_a_lower_limit_far_below_the_fish_seen()
    {
        streams.Space.Write("counts.csv", File.ReadAllText(Case("below-peak")));

        var run = streams.Space.RunText(PaperYaml).Succeeded();

        Assert.Contains("streams.yaml", Assert.Single(run.Findings("posterior", "below-fish-seen")));
    }

    private static string Years(int first, int last, params int[] daysFromPeak) =>
        string.Concat(
            Enumerable.Range(first, last - first + 1).Select(year => Counted("", $"{year}-08-15", 1000, daysFromPeak))
        );
}
