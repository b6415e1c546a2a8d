using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting;
using Pipeline.Sdk.Findings;

namespace Pipeline.Tests.Engine;

/// <summary>Which findings bear on which stages.</summary>
public sealed class StandingTests : IDisposable
{
    /// <summary>Two fits of the same values, each with a stage that follows from it.</summary>
    private const string TwoFits = """
        report: after-first
        stages:
          values: { uses: ingest, with: { file: values.csv } }
          level: { uses: test.level, needs: { values: values }, with: { mean: { uniform: [0, 100] } } }
          first: { uses: mcmc, needs: { model: level }, with: { thin: 5 } }
          second: { uses: mcmc, needs: { model: level }, with: { thin: 5 } }
          after-first: { uses: test.noise, needs: { after: first } }
          after-second: { uses: test.noise, needs: { after: second } }
          checks: { uses: diagnostics, needs: { draws: second } }
          both: { uses: gather, needs: { stages: [first, second] } }
        """;

    private readonly Workspace space = new();

    public StandingTests() => space.Write("values.csv", "group,value\na,49\na,51\nb,20\nb,22\nc,30\nd,40\n");

    public void Dispose() => space.Dispose();

    [Theory]
    [InlineData("values.source=Counted.", "")]
    [InlineData("checks.min_ess=1e6", "second after-second checks both")]
    [InlineData("first.draws=10", "first after-first both")]
    public void A_failure_reaches_what_was_checked_and_all_made_from_it_and_nothing_else(string change, string failed)
    {
        var stages = space.RunText(TwoFits, change).Manifest.Stages;

        var expected = failed.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.All(stages, stage =>
            Assert.Equal(expected.Contains(stage.Id) ? Standing.Failed : Standing.Sound, stage.Standing)
        );
    }

    [Fact]
    public void A_warning_on_the_data_makes_all_that_follows_doubtful_and_withholds_nothing()
    {
        var run = space.RunText(TwoFits, "values.caveat=these are guesses.").Succeeded();

        Assert.All(run.Manifest.Stages, stage => Assert.Equal(Standing.Doubtful, stage.Standing));
        Assert.Equal(["The level is 35."], run["first"].Conclusion.Statements);
        var reason = Assert.Single(run["after-second"].StandingReasons);
        Assert.Equal(("values", "data-caveat"), (reason.Stage, reason.Code));
    }

    [Fact]
    public void A_sampler_that_only_misses_its_target_is_doubtful()
    {
        var run = space.RunText(TwoFits, "first.target_ess=1e6", "first.max_draws=1000").Succeeded();

        Assert.Single(run.Findings("first", "not-converged"));
        Assert.Equal(Standing.Doubtful, run["first"].Standing);
    }

    [Fact]
    public void A_check_that_did_not_finish_leaves_its_subject_doubtful()
    {
        var run = space.RunText(TwoFits.Replace("draws: second }", "draws: second.estimates }"));

        run.Refused();
        Assert.Equal(Standing.Doubtful, run["second"].Standing);
        Assert.Equal("unchecked", Assert.Single(run["second"].StandingReasons).Code);
    }

    [Fact]
    public void Findings_on_other_stages_are_not_counted_against_the_answer()
    {
        var manifest = space.RunText(TwoFits, "second.draws=10").Manifest;

        var findings = FindingList.Of(manifest);

        Assert.Equal(Standing.Sound, manifest.Standing);
        Assert.Equal(0, findings.Doubts);
        Assert.Contains(findings.Others, listed => listed.Finding.Code == "not-converged");
    }

    [Fact]
    public void Gather_follows_a_gate_that_it_does_not_need_even_when_its_inputs_are_cached()
    {
        space.RunText(TwoFits).Succeeded();
        Assert.All(space.Status("p.yaml").Values, stage => Assert.Empty(stage.Reasons));

        var run = space.RunText(TwoFits, "checks.min_ess=1e6");

        var rows = run.Table("both", "estimates").Rows();
        Assert.Equal(["checks", "both"], run.Ran);
        Assert.Equal(["first sound", "second failed"], rows.Select(StageAndStanding).Distinct());

        static string StageAndStanding(Row row) => $"{row.Text("stage")} {row.Text("standing")}";
    }

    [Fact]
    public void A_second_gather_follows_a_gate_that_comes_after_the_first()
    {
        const string Later = """

              refit: { uses: test.noise, needs: { after: both.estimates } }
              again: { uses: test.level, needs: { values: refit }, with: { mean: { uniform: [0, 100] } } }
              third: { uses: mcmc, needs: { model: again }, with: { thin: 5 } }
              last: { uses: gather, needs: { stages: third } }
              gate: { uses: diagnostics, needs: { draws: third }, with: { min_ess: 1e6 } }
            """;

        var run = space.RunText(TwoFits + Later);

        Assert.Equal(["sound"], run.Table("both", "estimates").Texts("standing").Distinct());
        Assert.Equal(["failed"], run.Table("last", "estimates").Texts("standing").Distinct());
    }

    [Fact]
    public void A_row_gathered_twice_is_traced_to_the_fit_that_made_it()
    {
        var run = space.RunText(TwoFits + "\n  outer: { uses: gather, needs: { stages: both } }", "checks.min_ess=1e6");

        Assert.Equal(Standing.Sound, Trace.Of(run.Manifest, run.Store, "outer", "first: mean").Standing);
        Assert.Equal(Standing.Failed, Trace.Of(run.Manifest, run.Store, "outer", "second: mean").Standing);
    }

    [Fact]
    public void Findings_of_one_code_with_different_remedies_are_listed_apart()
    {
        string[] remedies = ["Give fish.", "Give fish.", "Give fish.", "Give daily counts."];
        var findings = remedies.Select(
            (remedy, i) => Found($"run[group={i}]", Finding.Warning("unit-slip", $"group {i} is odd. {remedy}"))
        );

        var listed = FindingList.Ranked(findings);

        Assert.Equal(
            ["group 0 is odd. Give fish.", "group 3 is odd. Give daily counts."],
            listed.Select(one => one.Finding.Message)
        );
    }

    [Fact]
    public void One_groups_gate_on_a_shared_table_fails_no_other_group()
    {
        space.Write("estimates.csv", "group,parameter,estimate\na,mean,5\nb,mean,500\n");

        var run = space.RunText(
            """
            stages:
              given: { uses: ingest, with: { file: estimates.csv } }
              gate: { uses: test.ceiling, needs: { estimates: given }, for_each: group, with: { highest: 10 } }
            """
        );

        Assert.Equal(Standing.Sound, run["gate[group=a]"].Standing);
        Assert.Equal(Standing.Failed, run["gate[group=b]"].Standing);
    }

    [Fact]
    public void Findings_are_ranked_by_severity_and_harm_and_one_cause_is_listed_once()
    {
        List<StageFinding> findings =
        [
            Found("data", Finding.Note("aside", "a note.")),
            Found("data", Finding.Warning("digits", "slight.") with { Harm = Harm.Slight }),
            .. Enumerable.Range(1, 50).Select(i => Found($"fit[group={i}]", Finding.Warning("wide", $"{i} is wide."))),
            Found("model", Finding.Warning("unit", "grave.") with { Harm = Harm.Grave }),
            Found("checks", new Finding(Severity.Failure, "gate", "failed.")),
        ];

        var listed = FindingList.Ranked(findings);

        Assert.Equal(["gate", "unit", "wide", "digits", "aside"], listed.Select(one => one.Finding.Code));
        Assert.Equal("Likewise in 49 more instances.", listed[2].Likewise);
    }

    [Fact]
    public void Groups_that_fail_in_the_same_way_are_counted_and_one_that_fails_otherwise_is_shown()
    {
        var rows = Enumerable.Range(1, 40).Select(i => $"g{i},{-i}\n");
        space.Write("values.csv", $"group,value\nodd,\n{string.Concat(rows)}");
        space.Write(
            "p.yaml",
            """
            stages:
              values: { uses: ingest, with: { file: values.csv } }
              level: { uses: test.level, needs: { values: values }, for_each: group, with: { mean: { fixed: 1 } } }
            """
        );

        foreach (var verb in new[] { "run", "validate" })
        {
            var errors = new Command(space.Folder).Run(verb, "p.yaml", "--plugins", Command.FixturePlugins).Expect(2);

            Assert.Contains("38 more instances failed in the same way", errors.Errors);
            Assert.Contains("odd", errors.Errors);
            Assert.InRange(errors.Errors.Split('\n').Length, 4, 12);
        }
    }

    private static StageFinding Found(string stage, Finding finding) =>
        new(stage, FindingRecord.Of(finding, place: null));
}
