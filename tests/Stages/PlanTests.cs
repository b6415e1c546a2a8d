using MathNet.Numerics.Distributions;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Tests.Stages;

/// <summary>The stage <c>plan</c>, on two plans whose gains are normal with an sd of 1 and means 1 apart.</summary>
public sealed class PlanTests : IDisposable
{
    private const string Yaml = """
        stages:
          mu: { uses: ingest, with: { file: mu.csv } }
          bets: { uses: test.bets }
          plans:
            uses: plan
            needs: { model: bets, estimates: mu }
            with:
              simulations: 20000
              losses:
                lopsided: { outcome: gain, target: 5, below: { power: 2 }, above: { power: 1 }, scale: 4 }
                excess: { outcome: gain, target: -20, below: { weight: 0 }, miss: above, weight: 0.5 }
        """;

    private readonly Workspace space = new();

    public PlanTests() => space.Write("mu.csv", "parameter,estimate\nmu,5");

    public void Dispose() => space.Dispose();

    [Fact]
    public void Risks_and_chances_match_their_closed_forms()
    {
        var run = space.RunText(Yaml).Succeeded();

        // For a standard normal z, the mean of z^2 below 0 is 1 / 2, and that of z above 0 is 1 / sqrt(2 pi).
        var lopsided = (0.5 + 1 / Math.Sqrt(2 * Math.PI)) / 4;
        Near(lopsided + 0.5 * 25, run.Estimate("plans", "risk[low]"));
        Near(Normal.CDF(0, 1, -1), run.Estimate("plans", "p_miss[lopsided,high]"));
        Assert.Equal(1, run.Estimate("plans", "p_miss[excess,high]")["estimate"]);
        Close.Absolute(6 + 1.96, run.Estimate("plans", "gain[high]")["q97.5"], 0.08);
    }

    [Fact]
    public void The_answer_says_how_often_each_plan_misses_and_when_all_usually_do()
    {
        const string Losses = "plans.losses={ far: { outcome: gain, target: 6.6 } }";

        var run = space.RunText(Yaml, Losses, "plans.simulations=4000", "plans.keep_simulations=false").Succeeded();

        // A standard normal is below 0.6 with a chance of 0.73, and below 1.6 with one of 0.945.
        var statements = run["plans"].Conclusion.Statements;
        Assert.Contains("Every plan usually misses the target for gain.", statements);
        Assert.Contains("Under 'high', gain falls below its target of 6.6 about 7 times in 10.", statements);
        Assert.Matches("about 9[3-6] times in 100", run.Table("plans", "risks").Texts("missed").First());
        Assert.Contains("No plan here", Assert.Single(run.Findings("plans", "target-usually-missed")));
    }

    [Theory]
    [InlineData(0, "less than once in 100")]
    [InlineData(0.012, "about once in 100")]
    [InlineData(0.06, "about 6 times in 100")]
    [InlineData(0.14, "about once in 10")]
    [InlineData(0.88, "about 9 times in 10")]
    [InlineData(0.96, "about 96 times in 100")]
    [InlineData(1, "more than 99 times in 100")]
    public void A_chance_is_never_worded_as_a_certainty(double share, string expected) =>
        Assert.Equal(expected, Pipeline.Stages.Plans.Misses.HowOften(share));

    [Fact]
    public void Common_random_numbers_leave_no_noise_in_a_linear_difference()
    {
        var row = space.RunText(Yaml).Table("plans", "differences").Rows().Single(row => row.Text("loss") == "excess");

        Close.Absolute(-1, row["difference"], 1e-12);
        Close.Absolute(0, row["mcse"], 1e-12);
    }

    [Fact]
    public void Few_draws_of_the_parameters_widen_the_Monte_Carlo_error()
    {
        var random = new Seed(1).Open();
        var csv = "chain,draw,mu\n";
        for (var draw = 1; draw <= 200; draw++)
        {
            var mu = 3 * random.NextNormal();
            csv += $"1,{draw},{mu}\n";
        }

        space.Write("mu.csv", csv);

        var row = space.RunText(Yaml.Replace("estimates: mu", "draws: mu")).Succeeded().Estimate("plans", "gain[low]");

        Close.Relative(Math.Sqrt(10), row["sd"], 0.15);
        Close.Relative(3 / Math.Sqrt(200), row["mcse"], 0.3);
    }

    [Theory]
    [InlineData("outcome: gain, target: 5", "outcome: gian, target: 5", "Did you mean 'gain'?")]
    [InlineData(", estimates: mu", "", "Connect one of the ports")]
    public void A_slip_is_refused(string old, string replacement, string expected) =>
        Assert.Contains(expected, space.RunText(Yaml.Replace(old, replacement)).Refused());

    [Theory]
    [InlineData(12, 0.3)]
    [InlineData(40, 0.9)]
    [InlineData(100, 0.31)]
    [InlineData(70_000, 0.0005)]
    public void Counts_follow_their_distributions(int trials, double p)
    {
        var mean = trials * p;
        foreach (var z in Enumerable.Range(-30, 61).Select(i => i / 10.0 + 0.013))
        {
            AssertIsQuantile(Counts.Binomial(trials, p, z), z, count => Binomial.CDF(p, trials, count));
            AssertIsQuantile(Counts.Poisson(mean, z), z, count => count < 0 ? 0 : Poisson.CDF(mean, count));
        }
    }

    /// <summary>A count is the quantile at a normal deviate if the distribution function passes it there.</summary>
    private static void AssertIsQuantile(double count, double z, Func<double, double> cdf) =>
        Assert.InRange(Normal.CDF(0, 1, z), cdf(count - 1) - 1e-3, cdf(count) + 1e-3);

    private static void Near(double expected, Row row) =>
        Close.Absolute(expected, row["estimate"], 4 * row["mcse"], row.Text("parameter"));
}
