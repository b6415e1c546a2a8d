using Pipeline.Engine.Comparing.Reproducing;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;
using Pipeline.Engine.Standings;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Columnar;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Engine;

/// <summary>Each forgery is tried under each claim that a forger could make about the code.</summary>
public sealed class ReproductionTests : IDisposable
{
    private const string Passed = "posterior[group=low]";
    private const string Failed = "posterior[group=high]";
    private const string Gate = "checks[group=high]";
    private const string OtherRelease = "0.9.0";

    private readonly Workspace space = new();
    private readonly Manifest run;

    public ReproductionTests()
    {
        space.Write("values.csv", "group,value\nhigh,6569.5\nhigh,6570.5\nlow,119.5\nlow,120.5\n");
        run = space.RunText(Forgery.Levels).Manifest;

        // A stored manifest does not keep the words of a withheld answer.
        run = new RunHistory(space.Store).Read(run.RunId);
    }

    public void Dispose() => space.Dispose();

    [Fact]
    public void An_honest_run_that_failed_a_gate_is_reproduced_whatever_its_code() =>
        Assert.All(UnderEachClaim(run), judgement =>
        {
            Assert.Equal(Agreement.Identical, judgement.Agreement);
            Assert.Empty(judgement.Differences);
        });

    [Fact]
    public void A_forged_answer_is_caught()
    {
        AssertCaught(run.WithStage(Passed, stage => stage.Saying("The level is 1,200.")), Passed, "answer");
        AssertCaught(run.WithStage(Passed, stage => stage.Saying("All is well.")), Passed, "answer");
        AssertCaught(
            run.WithStage(Passed, stage => stage.WithEstimates(each => each with { Upper = 9 })),
            Passed,
            "answer"
        );
        AssertCaught(run.WithStage(Failed, stage => stage.Saying("The level is 6570.")), Failed, "answer");
        AssertCaught(
            run.WithStage("all", stage => stage.Saying("Of 2 groups: 2 sound, 0 doubtful and 0 failed.")),
            "all",
            "answer"
        );
    }

    [Fact]
    public void A_forged_standing_is_caught() =>
        AssertCaught(
            run.WithStage(Failed, stage => stage with { RecordedStanding = Standing.Sound, StandingReasons = [] }),
            Failed,
            "standing"
        );

    [Fact]
    public void A_gate_that_was_removed_or_softened_is_caught()
    {
        var softened = run.WithStage(Gate, stage =>
            stage with
            {
                Findings = [stage.Findings[0] with { Severity = Severity.Warning }],
            }
        );

        AssertCaught(run.WithStage(Gate, stage => stage with { Findings = [] }), Gate, "findings");
        AssertCaught(softened, Gate, "findings");
    }

    [Fact]
    public void A_failed_run_resealed_as_a_success_is_caught() =>
        AssertCaught(run.AsSuccess(), Difference.WholeRun, "status");

    [Theory]
    [InlineData(nameof(StageStatus.Skipped))]
    [InlineData(nameof(StageStatus.Failed))]
    public void A_gate_forged_as_unfinished_is_caught(string status)
    {
        var forged = run.WithStage(Gate, stage =>
            stage with
            {
                Status = Enum.Parse<StageStatus>(status),
                Findings = [],
                Artifacts = [],
            }
        );

        AssertCaught(forged, Gate, "status");
    }

    [Fact]
    public void A_gate_that_was_deleted_or_loosened_in_the_manifest_is_caught()
    {
        var deleted = run with { Stages = [.. run.Stages.Where(stage => stage.Id != Gate)] };
        var loosened = run.WithStage(Gate, stage =>
            stage with
            {
                Settings = System.Text.Json.Nodes.JsonNode.Parse("""{ "highest": 9000 }"""),
            }
        );
        var unreported = run with { Pipeline = run.Pipeline with { Report = ["values"] } };

        AssertCaught(deleted, Difference.WholeRun, "set-up");
        AssertCaught(loosened, Gate, "set-up");
        AssertCaught(unreported, Difference.WholeRun, "set-up");
    }

    [Fact]
    public void A_forged_table_of_the_runs_estimates_is_caught()
    {
        var forged = ParquetTableWriter.Write(RunEstimates.TableOf(run, space.Store).Scaled("estimate", 2));
        File.WriteAllBytes(Path.Combine(space.Store.RunFolder(run.RunId), Manifest.EstimatesFile), forged);

        AssertCaught(run with { EstimatesSha256 = Hashes.Of(forged) }, Difference.WholeRun, Manifest.EstimatesFile);
        AssertCaught(run with { EstimatesSha256 = null }, Difference.WholeRun, Manifest.EstimatesFile);
    }

    [Fact]
    public void A_forged_estimate_cannot_hide_behind_its_mean_or_a_forged_error()
    {
        AssertTableCaught(table => table.Scaled("estimate", 2));
        AssertTableCaught(table => table.Scaled("estimate", 2).Scaled("mean", 2).Scaled("mcse", 1e6));

        void AssertTableCaught(Func<Table, Table> edit) =>
            Assert.All(
                UnderEachClaim(run.WithStage(Passed, stage => stage.WithTable("estimates", space.Store, edit))),
                judgement =>
                    Assert.Contains(judgement.Tables, table =>
                        table is { Stage: Passed, Table: "estimates", Agreement: Agreement.Different }
                    )
            );
    }

    [Fact]
    public void Only_another_release_may_reword_an_answer_and_then_both_wordings_are_shown()
    {
        var reworded = run.WithStage(Passed, stage => stage.Saying("The mean level comes to 120."));

        var judgements = UnderEachClaim(reworded);

        Assert.Equal(
            [Agreement.Different, Agreement.Different, Agreement.Identical],
            judgements.Select(each => each.Agreement)
        );
        var difference = Assert.Single(judgements[^1].Differences);
        Assert.Equal(["The mean level comes to 120."], difference.Recorded);
        Assert.Equal(["The level is 120."], difference.Rerun);
    }

    [Fact]
    public void Another_release_may_add_rows_and_columns_and_correct_an_error()
    {
        var recorded = new Table([Column.OfText("parameter", ["a", "c"]), Column.OfNumbers("mcse", [1.0, 3.0])]);
        var rerun = new Table([
            Column.OfText("parameter", ["a", "b", "c"]),
            Column.OfNumbers("mcse", [1.0, 2.0, 4.0]),
            Column.OfNumbers("new", [0.0, 0.0, 0.0]),
        ]);

        var differences = TableMatch.Of(recorded, rerun).Differences("fit", "estimates").ToList();

        Assert.Equal(["c: 3", "c: 4"], [.. differences[0].Recorded, .. differences[0].Rerun]);
        Assert.Equal("only the rerun has b", differences[1].Note);
        Assert.Null(TableMatch.Of(rerun, recorded));
    }

    [Fact]
    public void A_stage_that_really_fails_is_reproduced_with_its_error()
    {
        var failed = space
            .RunText(
                """
                stages:
                  a: { uses: test.add, with: { amount: -1 } }
                  b: { uses: test.add, needs: { values: a } }
                  c: { uses: test.trouble, with: { kind: throw } }
                  d: { uses: test.add, needs: { values: c } }
                """
            )
            .Manifest;

        Assert.All(UnderEachClaim(failed), judgement => Assert.Empty(judgement.Differences));
        AssertCaught(
            failed.WithStage("c", stage => stage with { Status = StageStatus.Ran, Errors = [] }),
            "c",
            "status"
        );
    }

    [Fact]
    public void An_interrupted_run_is_reproduced_as_far_as_it_went_and_says_so()
    {
        var yaml = Forgery
            .Levels.Replace("all:", "# all:")
            .Replace(
                "test.ceiling, needs: { estimates: posterior }, with: { highest: 1000 }",
                "diagnostics, needs: { draws: posterior }"
            );
        var whole = space.RunText(yaml).Manifest;
        var cut = whole.WithStage(Gate, stage =>
            stage with
            {
                Status = StageStatus.Skipped,
                Findings = [],
                Artifacts = [],
                Conclusion = null,
            }
        );
        var stages = StandingJudge.Judge(cut.Stages, stage => StandingRules.Of(space.Stages.Find(stage.Uses).Info));
        var interrupted = cut with
        {
            Status = RunStatus.Interrupted,
            ExitCode = 130,
            ResultHash = null,
            EstimatesSha256 = null,
            Stages = stages,
        };
        File.Delete(Path.Combine(space.Store.RunFolder(whole.RunId), Manifest.EstimatesFile));

        var judgement = UnderEachClaim(interrupted)[0];

        Assert.Empty(judgement.Differences);
        Assert.Contains(Gate, judgement.NotCompared[0]);
        AssertCaught(
            interrupted.WithStage(Failed, stage => stage with { RecordedStanding = Standing.Sound }),
            Failed,
            "standing"
        );
    }

    private void AssertCaught(Manifest forged, string stage, string part) =>
        Assert.All(UnderEachClaim(forged), judgement =>
            Assert.Contains(judgement.Differences, fault => fault.IsFault && fault.Stage == stage && fault.Part == part)
        );

    /// <summary>With the same code, another build of the same release, and another release.</summary>
    private List<Judgement> UnderEachClaim(Manifest record)
    {
        var plan = Replanner.Plan(RerunScope.Of(record), space.Store, space.Stages);
        var rerun = space.Run(plan, new RunOptions(2, IsTrial: true)).Manifest;
        Manifest[] claims = [record, record.Claiming(record.Program.Version), record.Claiming(OtherRelease)];
        return
        [
            .. claims.Select(claim =>
                new Reproduction(claim, space.Store, rerun, space.Store).Judge(plan, space.Stages)
            ),
        ];
    }
}
