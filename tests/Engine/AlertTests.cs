using Pipeline.Engine.Reassessing;
using static Pipeline.Tests.Support.StatedStage;

namespace Pipeline.Tests.Engine;

public sealed class AlertTests : IDisposable
{
    private const string UnderHalf = "{ stage: fit, series: escapement, below_median: 0.5 }";

    private readonly Workspace space = NewWorkspace();

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_low_new_year_alerts_once_and_so_does_the_next()
    {
        Watch(OneFit, UnderHalf);

        Assert.Empty(Run(Escapements("Red", [800, 1400, 1000])).Alerts);

        const string Low = "fit: escapement[2004] is 100 fish, below 50% of its median over 2001 to 2003 (1,000).";
        Assert.Equal([Low], Run(Escapements("Red", [800, 1400, 1000, 100])).Alerts);

        var revised = Run(Escapements("Red", [801, 1400, 1000, 100]));
        Assert.Empty(revised.Alerts);
        Assert.Equal([Low], revised.StillHolding);

        Assert.Equal(
            ["fit: escapement[2005] is 90 fish, below 50% of its median over 2001 to 2004 (900)."],
            Run(Escapements("Red", [800, 1400, 1000, 100, 90])).Alerts
        );
        Assert.Empty(Run(Escapements("Red", [800, 1400, 1000, 100, 90, 700])).StillHolding);
    }

    [Theory]
    [InlineData("above_median: 2", "above 2 times its median over 2001 to 2006 (30)")]
    [InlineData("below_median: 0.5, years: 2", "below 50% of its median over 2004 to 2006 (700)")]
    [InlineData("below_median: 0.125, years: 1", "below 12.5% of its value in 2006 (1,000)")]
    [InlineData("goal: 12345, above: 99", "short of its goal of 12,345 and above 99")]
    [InlineData("below_median: 0.5, goal: 100, below: 100, above: 100", null)]
    public void The_alert_names_the_year_the_value_and_what_it_is_compared_with(string test, string comparison)
    {
        Watch(OneFit, $"{{ stage: fit, series: 'escapement[*]', {test} }}");
        string[] expected = comparison is null ? [] : [$"fit: escapement[2007] is 100 fish, {comparison}."];

        Assert.Equal(expected, Run(Escapements("Red", [30, 10, 20, 400, null, 1000, 100])).Alerts);
    }

    [Fact]
    public void A_low_year_that_arrives_together_with_a_better_one_still_alerts()
    {
        Watch(OneFit, UnderHalf);
        Run(Escapements("Red", [1000, 1000]));

        Assert.StartsWith(
            "fit: escapement[2003] is 100",
            Assert.Single(Run(Escapements("Red", [1000, 1000, 100, 900])).Alerts)
        );
    }

    [Fact]
    public void A_rule_that_is_added_alerts_on_a_year_that_was_already_low()
    {
        Watch(OneFit, "{ when: run_failed }");
        Run(Escapements("Red", [1000, 100]));
        Watch(OneFit, UnderHalf);

        Assert.Single(Run(Escapements("Red", [1000, 100])).Alerts);
    }

    [Theory]
    [InlineData("fit", "fit[stream=Red]: ")]
    [InlineData("all", "all: Red: ")]
    public void Each_stream_of_a_region_may_have_its_own_goal(string stage, string subject)
    {
        Watch(
            Region,
            $"{{ stage: {stage}, series: escapement, goal: 600, where: {{ stream: Red }} }}",
            $"{{ stage: {stage}, series: escapement, goal: 400, where: {{ stream: Blue }} }}",
            $"{{ stage: {stage}, series: escapement, goal: 400, where: {{ stream: Bleu }} }}"
        );

        Assert.Equal(
            [
                $"{subject}escapement[2001] is 500 fish, short of its goal of 600.",
                $"No instance of {stage} has stream 'Bleu'. Correct 'where' in that alert rule.",
            ],
            Run(Escapements("Red", [500]), Escapements("Blue", [500]), Escapements("Grey", [5], "gate")).Alerts
        );
    }

    [Fact]
    public void The_streams_of_one_model_are_separate_series()
    {
        Watch(OneFit, UnderHalf, "{ stage: fit, series: 'escapement[Big Creek]', goal: 9500 }");
        string[] rows = ["Big Creek 2001],9000", "Big Creek 2002],9100", "Rill 2001],50", "Rill 2003],5"];

        Assert.Equal(
            [
                "fit: escapement[Big Creek 2002] is 9,100 fish, short of its goal of 9,500.",
                "fit: escapement[Rill 2003] is 5 fish, below 50% of its value in 2001 (50).",
            ],
            Run([.. rows.Select(row => $"any,escapement[{row},none\n")]).Alerts
        );
    }

    /// <summary>The manifest holds only the main estimates, and arrival_mean is not among them.</summary>
    [Fact]
    public void A_rule_may_watch_what_only_the_table_of_estimates_holds()
    {
        Watch(OneFit, "{ stage: fit, series: arrival_mean, above: 200 }");

        Assert.StartsWith(
            "fit: arrival_mean[2001] is 210",
            Assert.Single(Run("Red,arrival_mean[2001],210,none\n", Escapements("Red", [5])).Alerts)
        );
    }

    [Fact]
    public void Advice_for_a_new_year_is_compared_with_that_for_the_last()
    {
        Watch(OneFit, "{ stage: fit, series: ofl, moved_by: 0.25 }");
        Run("any,ofl[2008],2000,none\n");

        Assert.Equal(
            ["fit: ofl[2009] has fallen by 40% to 1,200 fish. It was 2,000 fish for 2008."],
            Run("any,ofl[2009],1200,none\n").Alerts
        );
    }

    [Theory]
    [InlineData("escapement[2001],5", "fit: escapement[2001] is 5 fish, with no earlier year to check it against.")]
    [InlineData(
        "escapement[2001],5,none\nRed,escapement[2002],",
        "fit: escapement[2002] could not be checked, because"
    )]
    [InlineData("escapement[2001],0,none\nRed,escapement[2002],5", "cannot be checked as a share of its value in 2001")]
    [InlineData("escapement[3],5", "No yearly series of fit is named 'escapement'. Correct that alert rule.")]
    public void A_series_that_cannot_be_checked_says_so(string rows, string expected)
    {
        Watch(OneFit, UnderHalf);

        Assert.Contains(expected, Assert.Single(Run($"Red,{rows},none\n").Alerts));
    }

    [Theory]
    [InlineData("stage: fit, parameter: 'escapement[*]', goal: 5", "give one such as 'series: escapement'")]
    [InlineData("stage: fit, series: 'escapement[2021]', goal: 5", "Write 'escapement'.")]
    [InlineData("stage: fit, series: escapement", "this rule has no test")]
    [InlineData("stage: fit, series: escapement, goal: 5, years: 3", "'years' says which years make the median")]
    [InlineData("stage: fit, series: escapement, below_median: 50", "must be above 0 and at most 1")]
    [InlineData("stage: fit, series: a, parameter: b, above: 1", "cannot watch both")]
    [InlineData("when: answer_failed, stage: fit", "give 'when' alone")]
    public void A_rule_that_makes_no_sense_is_refused(string rule, string message) =>
        Assert.Contains(message, space.Refusal($"alerts: [{{ {rule} }}]\nstages: {{ fit: {{ uses: test.add }} }}"));

    [Fact]
    public void An_alert_about_a_doubtful_estimate_says_so()
    {
        Watch(OneFit, UnderHalf, "{ stage: fit, parameter: 'escapement[2001]', above: 5 }");
        var alerts = Run(Escapements("Red", [1000, 100], "warning")).Alerts;

        Assert.Equal(2, alerts.Count);
        Assert.All(alerts, alert => Assert.Matches("doubtful.*few-counts", alert));
    }

    [Theory]
    [InlineData("short", "the sampler of 'fit' ended far short: the ESS is 8. Run longer.")]
    [InlineData("gate", "'fit' failed a gate: the chains disagree.")]
    public void A_failed_estimate_is_not_stated_and_is_no_baseline(string trouble, string why)
    {
        Watch(OneFit, "{ stage: fit, parameter: 'escapement[*]', moved_by: 0.5, below: 500 }", UnderHalf);
        Run(Escapements("Red", [1000, 1000]));
        var failed = Run(Escapements("Red", [1000, 77], trouble));
        var mended = Run(Escapements("Red", [1000, 80]));

        Assert.Equal(
            [$"escapement[*] and escapement could not be checked in fit, whose result failed because {why}"],
            failed.Alerts
        );
        Assert.Empty(failed.Moves);
        Assert.Equal(failed.Predecessor, mended.Predecessor);
        Assert.Equal(
            [
                "fit: escapement[2002] is 80 fish, below 50% of its value in 2001 (1,000).",
                "fit: escapement[2002] is 80, below 500. It was 1,000.",
                "fit: escapement[2002] has fallen by 92% to 80. It was 1,000.",
            ],
            mended.Alerts
        );
    }

    [Theory]
    [InlineData("fit")]
    [InlineData("all")]
    public void A_group_whose_sampler_fell_far_short_is_compared_with_its_last_good_result(string stage)
    {
        Watch(Region, $"{{ stage: {stage}, parameter: '*escapement[*]', moved_by: 0.5 }}");
        Run(Escapements("Red", [1000]), Escapements("Blue", [10]));
        var failed = Run(Escapements("Red", [77], "short"), Escapements("Blue", [30])).Alerts;
        var mended = Run(Escapements("Red", [80]), Escapements("Blue", [30])).Alerts;

        Assert.Equal(2, failed.Count);
        Assert.EndsWith("has risen by 200% to 30. It was 10.", failed[0]);
        Assert.Contains("could not be checked in fit[stream=Red]", failed[1]);
        Assert.EndsWith("has fallen by 92% to 80. It was 1,000.", Assert.Single(mended));
    }

    [Fact]
    public void A_far_short_sampler_fails_no_gate_but_does_fail_the_answer()
    {
        Watch(OneFit, "{ when: gate_failed }", "{ when: run_failed }", "{ when: answer_failed }");

        Assert.Empty(Run(Escapements("Red", [77], "warning")).Alerts);
        Assert.Equal(
            [
                "The answer of fit failed and is withheld, because "
                    + "the sampler of 'fit' ended far short: the ESS is 8. Run longer.",
            ],
            Run(Escapements("Red", [77], "short")).Alerts
        );
    }

    [Fact]
    public void One_failed_gate_is_one_alert()
    {
        Watch(OneFit, "{ when: answer_failed }", "{ when: gate_failed }");

        Assert.Equal(
            ["fit failed a gate: the chains disagree. Also, the ESS is low."],
            Run(Escapements("Red", [77], "gate")).Alerts
        );
    }

    [Fact]
    public void A_hundred_groups_that_fail_alike_do_not_bury_the_rest()
    {
        Watch(Region, "{ when: gate_failed }", "{ when: answer_failed }", UnderHalf);
        var failing = Enumerable.Range(100, 100).Select(i => Escapements($"S{i}", [7777], "gate"));
        WriteRows(space, [.. failing, Escapements("Wee", [1000, 100]), Escapements("Yew", [7777], "short")]);
        var run = space.Run("due/p.yaml");
        var alerts = run.Manifest.Reassessment.Alerts;
        var notice = Notice.Of("p", run.Manifest);

        Assert.Collection(
            alerts,
            alert => Assert.StartsWith("fit[stream=Wee]: escapement[2002] is 100 fish", alert),
            alert => Assert.Matches(@"^fit\[stream=S100\] failed a gate: .* Likewise in 99 more instances", alert),
            alert => Assert.StartsWith("The answer of fit[stream=Yew] failed", alert),
            alert => Assert.Matches("^escapement could not be checked .* Likewise in 99 more instances", alert),
            alert => Assert.StartsWith("escapement could not be checked in fit[stream=Yew]", alert)
        );
        Assert.DoesNotContain("777", string.Concat(alerts));
        Assert.Equal(103, notice.Stages.Count + notice.MoreStages);
        Assert.InRange(Pipeline.Host.Scheduling.NoticeJson.Of(notice).Length, 1, 30_000);
        ManifestSchema.Check(run);
    }

    private void Watch(string stages, params string[] rules) =>
        space.Write("due/p.yaml", $"alerts: [{string.Join(", ", rules)}]\n{stages}");

    private Reassessment Run(params string[] rows)
    {
        WriteRows(space, rows);
        return space.Run("due/p.yaml").Manifest.Reassessment;
    }
}
