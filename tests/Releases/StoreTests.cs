using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Standings;
using Pipeline.Engine.Storage;

namespace Pipeline.Tests.Releases;

/// <summary>A store and a signed export that release 1 wrote open whole in today's program.</summary>
public sealed class StoreTests : IDisposable
{
    private readonly Workspace space = new();

    /// <summary>A small run of sedar17.yaml, which is signed and is also the one exported.</summary>
    private readonly string signedRun;

    /// <summary>The same, after the landings of 2007 were changed to 3,000 t.</summary>
    private readonly string revisedRun;

    /// <summary>A scheduled run of four simulated groups, all of which failed their gates.</summary>
    private readonly string failedRun;

    public StoreTests()
    {
        ZipFile.ExtractToDirectory(Release.First.PathOf("store.zip"), space.Store.Root);
        var runs = Directory.GetDirectories(space.PathOf(".pipeline/runs")).Select(Path.GetFileName).Order().ToList();
        signedRun = runs[0];
        revisedRun = runs[1];
        failedRun = runs[2];
    }

    private static string PublicKey => Release.First.PathOf("agency.pub.pem");

    private Command Command => new(space.Folder);

    public void Dispose() => space.Dispose();

    [Fact]
    public void Its_runs_are_listed_and_verify_with_their_signature()
    {
        var listing = Command.Run("runs").Expect(0).Output;

        foreach (var run in new[] { signedRun, revisedRun, failedRun })
        {
            Assert.Contains((string)StoredManifest(run)["result_hash"], Command.Run("show", run).Expect(0).Output);
            Assert.Contains(run, listing);
            Command.Run("verify", run).Expect(0);
        }

        Assert.NotNull(Command.Run("verify", signedRun, "--key", PublicKey, "--json").Expect(0).Json["signed_by"]);
        Command.Run("verify", revisedRun, "--key", PublicKey).Expect(3);
    }

    [Fact]
    public void Every_table_reads_back_with_the_content_that_was_hashed()
    {
        var artifacts = new[] { signedRun, revisedRun, failedRun }
            .SelectMany(run => StoredManifest(run)["stages"].AsArray())
            .SelectMany(stage => stage["artifacts"].AsArray())
            .ToList();

        Assert.NotEmpty(artifacts);
        foreach (var artifact in artifacts)
        {
            var table = space.Store.ReadTable((string)artifact["sha256"]);
            Assert.Equal((string)artifact["content_hash"], Hashes.Of(table));
        }
    }

    [Fact]
    public void Show_and_trace_give_its_tables_findings_and_sources()
    {
        var estimates = Command.Run("show", signedRun, "posterior.estimates", "--format", "csv").Expect(0).Output;
        var trace = Command.Run("trace", signedRun, "posterior", "msy").Expect(0).Output;
        var failed = Command.Run("show", failedRun).Expect(0).Output;

        // The first row as release 1 printed it.
        Assert.Contains("\nr0,fish,56656986.49815424,56060508.91900856,2873935.3281009737,", estimates);
        Assert.EndsWith(",failed", Command.Run("show", signedRun, "advice.ofl", "--format", "csv").Output.TrimEnd());
        Assert.Contains("SEDAR 17 (NOAA 2008)", trace);
        Assert.Contains("the chains disagree", failed);
    }

    [Fact]
    public void Its_failed_answers_are_withheld_although_it_recorded_no_standing()
    {
        var shortSampler = Command.Run("show", signedRun).Expect(0).Output;
        var failedGates = Command.Run("show", failedRun, "--json").Expect(0);
        var gathered = Command.Run("show", failedRun, "region", "--json").Expect(0).Json.AsArray();

        // Release 1 stated these, from an ESS of 7 and from chains that disagreed.
        Assert.DoesNotContain("the overfishing limit is 2,010 t", shortSampler);
        Assert.DoesNotContain("9,200 fish", failedGates.Output);

        Assert.Contains("The answer of 'advice' is withheld, because the sampler of 'posterior'", shortSampler);
        Assert.Equal(
            ["ingest doubtful", "escapement.model doubtful", "mcmc failed", "diagnostics failed", "gather failed"],
            failedGates.Json["stages"].AsArray().Select(stage => $"{stage["uses"]} {stage["standing"]}").Distinct()
        );
        Assert.Equal(["failed"], gathered.Select(row => (string)row["standing"]).Distinct());
    }

    [Fact]
    public void An_alert_that_it_raised_on_a_failed_number_is_withheld()
    {
        const string Failed = "posterior[stream=Simulated Creek,species=chum]";
        var stored = StoredManifest(failedRun);
        stored["reassessment"]["alerts"] = new JsonArray($"{Failed}: escapement[2021] has fallen by 88% to 9,200.");
        var run = StandingJudge.Complete(stored.Deserialize(StoredJson.Default.Manifest));

        Assert.Equal([$"An alert about {Failed} is withheld, because that result failed."], run.Reassessment.Alerts);
    }

    [Fact]
    public void Diff_names_the_changed_row_and_the_estimate_that_it_moved()
    {
        var diff = Command.Run("diff", signedRun, revisedRun, "--json").Expect(0).Json;

        var change = Assert.Single(diff["changes"].AsArray());
        var lastYearsF = diff["estimates"]
            .AsArray()
            .Where(move => (string)move["stage"] == "posterior")
            .Single(move => (string)move["parameter"] == "f[2007]");
        Assert.Equal("year 2007: landings from 2215.51 to 3000", (string)change["details"][0]);
        Assert.Equal("moved", (string)lastYearsF["movement"]);
    }

    [Fact]
    public void Its_runs_are_reproduced_to_the_bit()
    {
        var stock = Command.Run("reproduce", signedRun).Expect(0).Output;
        var region = Command.Run("reproduce", failedRun).Expect(0).Output;

        // The advice's Monte Carlo errors have been corrected, and the default stream life is now a warning.
        Assert.Contains("is reproduced: 23 tables identical and 1 table identical but for errors or warnings.", stock);
        Assert.Contains("advice, estimates: its column 'mcse' differs", stock);
        Assert.Contains("is reproduced: 34 tables identical and 1 table identical but for errors or warnings.", region);
        Assert.Contains("region, groups: its column 'findings' differs", region);
    }

    [Fact]
    public void A_new_run_joins_it_and_is_compared_with_an_old_one()
    {
        space.CopyIn(Release.First.PathOf("pipelines"), ".");
        var overrides = Examples.Flags(Release.First.Starters["sedar17"].Overrides);
        Command.Run(["run", "sedar17.yaml", .. overrides]).Expect(0);

        var diff = Command.Run("diff", signedRun, "latest", "--json").Expect(0).Json;

        Assert.Contains("code", diff["changes"].AsArray().Select(change => (string)change["kind"]));
        Assert.Equal(0, (int)diff["moved"]);
    }

    [Fact]
    public void Freeing_space_keeps_all_that_its_runs_need()
    {
        Command.Run("gc", "--delete").Expect(0);

        Assert.All([signedRun, revisedRun, failedRun], run => Command.Run("verify", run).Expect(0));
    }

    [Fact]
    public void The_scheduler_remembers_its_last_pass()
    {
        var state = Assert.Single(PipelineState.All(space.Store));

        Assert.Equal(failedRun, state.Last.RunId);
        Assert.Equal(8, state.Last.Alerts.Count);
    }

    [Fact]
    public void Its_export_is_imported_whole_and_can_be_handed_on()
    {
        Command.Run("import", Release.First.PathOf("export.zip"), "--store", "audit").Expect(0);
        Command.Run("export", "latest", "--out", "again.zip", "--store", "audit").Expect(0);
        Command.Run("import", "again.zip", "--store", "second").Expect(0);

        Command.Run("verify", "latest", "--key", PublicKey, "--store", "second").Expect(0);
        Assert.Equal(FilesOf(".pipeline"), FilesOf("second"));

        IEnumerable<string> FilesOf(string store)
        {
            var folder = space.PathOf($"{store}/runs/{signedRun}");
            return Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(file => $"{Path.GetRelativePath(folder, file)} {Hashes.OfFile(file)}")
                .Order();
        }
    }

    private JsonNode StoredManifest(string run) =>
        JsonNode.Parse(File.ReadAllText(space.PathOf($".pipeline/runs/{run}/manifest.json")));
}
