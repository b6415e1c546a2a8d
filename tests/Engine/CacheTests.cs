using Pipeline.Engine.Planning;
using Pipeline.Engine.Previewing;
using Pipeline.Engine.Running;

namespace Pipeline.Tests.Engine;

public sealed class CacheTests : IDisposable
{
    private const string Pipeline = """
        seed: 5
        stages:
          data: { uses: ingest, with: { file: in.csv } }
          first: { uses: test.add, needs: { values: data }, with: { amount: 1 } }
          second: { uses: test.add, needs: { values: first }, with: { amount: 2 } }
          noise: { uses: test.noise }
        """;

    private readonly Workspace space = new();
    private readonly Finished clean;

    public CacheTests()
    {
        space.Write("in.csv", "value\n1\n2\n");
        clean = space.RunText(Pipeline).Succeeded();
    }

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_second_run_is_wholly_cached_even_after_a_touch_a_rename_or_a_stated_default()
    {
        File.SetLastWriteTimeUtc(space.PathOf("in.csv"), DateTime.UtcNow.AddDays(1));
        File.Move(space.PathOf("in.csv"), space.PathOf("other.txt"));
        space.Replace("p.yaml", "in.csv", "other.txt");

        Assert.All(space.Status("p.yaml", "first.whole=0").Values, stage =>
            Assert.Equal(Outlook.Cached, stage.Outlook)
        );
        var run = space.Run("p.yaml", "first.whole=0");
        Assert.Empty(run.Ran);
        Assert.Equal(clean.Manifest.ResultHash, run.Manifest.ResultHash);
    }

    [Fact]
    public void A_changed_setting_reruns_what_depends_on_it()
    {
        var status = space.Status("p.yaml", "first.amount=5");

        Assert.Equal(["setting 'amount' changed from 1 to 5"], status["first"].Reasons);
        Assert.Equal(
            [Outlook.Cached, Outlook.Run, Outlook.Maybe, Outlook.Cached],
            status.Values.Select(stage => stage.Outlook)
        );
        Assert.Equal(["first", "second"], space.Run("p.yaml", "first.amount=5").Ran);
    }

    [Fact]
    public void A_changed_value_reruns_what_depends_on_it()
    {
        space.Write("in.csv", "value\n1\n3\n");

        var status = space.Status("p.yaml");
        Assert.Matches("the content of .*in.csv changed", status["data"].Reasons.Single());
        Assert.Equal(["its input 'values' changed"], status["first"].Reasons);
        var run = space.Run("p.yaml");
        Assert.Equal(["data", "first", "second"], run.Ran);
        Assert.Equal([4, 6], run.Table("second", "values").Numbers("value"));
    }

    [Fact]
    public void A_stage_that_gives_the_same_table_stops_the_rerun() =>
        Assert.Equal(["first"], space.Run("p.yaml", "first.comment=new").Ran);

    [Fact]
    public void A_new_seed_reruns_only_random_stages()
    {
        space.Replace("p.yaml", "seed: 5", "seed: 6");

        Assert.Equal(["the seed changed"], space.Status("p.yaml")["noise"].Reasons);
        var run = space.Run("p.yaml");
        Assert.Equal(["noise"], run.Ran);
        Assert.NotEqual(clean.Manifest.ResultHash, run.Manifest.ResultHash);
    }

    [Fact]
    public void Other_stages_do_not_change_a_stages_random_numbers()
    {
        space.Replace("p.yaml", "stages:\n", "stages:\n  another: { uses: test.noise }\n");

        var run = space.Run(space.Plan("p.yaml"), new RunOptions(1, UseCache: false));

        Assert.Equal(5, run.Ran.Length);
        Assert.Equal(clean["noise"].Artifacts, run["noise"].Artifacts);
        Assert.NotEqual(run["noise"].Artifacts[0].ContentHash, run["another"].Artifacts[0].ContentHash);
    }

    [Fact]
    public void Editing_a_runs_file_harms_no_other_run()
    {
        File.WriteAllText(Path.Combine(clean.Folder, "second", "values.parquet"), "edited");

        var run = space.Run("p.yaml");

        Assert.Empty(run.Ran);
        Assert.Empty(global::Pipeline.Engine.Audit.Verifier.Verify(space.Store, run.Manifest.RunId).Problems);
    }

    [Fact]
    public void Damage_to_the_cache_is_mended_and_never_served()
    {
        File.WriteAllText(space.Store.ObjectPath(clean["first"].Artifacts[0].Sha256), "damaged");
        space.Replace(space.Store.CachePath(clean["noise"].Key.Hash), "\"rows\": 3", "\"rows\": 4");

        Assert.Equal(["its cached result is missing or damaged"], space.Status("p.yaml")["first"].Reasons);
        var run = space.Run("p.yaml");
        Assert.Equal(["first", "noise"], run.Ran);
        Assert.Equal(clean.Manifest.ResultHash, run.Manifest.ResultHash);
    }

    [Fact]
    public void Until_runs_a_stage_and_what_it_needs() =>
        Assert.Equal(
            ["data", "first"],
            Planner
                .Plan(new PlanRequest(space.PathOf("p.yaml"), [], Until: "first"), Workspace.Catalog)
                .Stages.Select(stage => stage.Id)
        );
}
