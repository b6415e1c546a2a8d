using Pipeline.Engine.Planning;

namespace Pipeline.Tests.Engine;

public sealed class GroupTests : IDisposable
{
    private const string Yaml = """
        stages:
          rows: { uses: ingest, with: { file: rows.csv } }
          sum: { uses: test.add, needs: { values: rows }, for_each: [stream, species], with: { amount: 0.5 } }
          noise: { uses: test.noise, needs: { after: sum } }
          all: { uses: gather, needs: { stages: sum }, with: { table: values } }
        """;

    private const string Rows = "stream,species,value\nRed,pink,1\nA/B: <c>,pink,2\nRed,chum,3\nRed,pink,4\n";

    private readonly Workspace space = new();

    public GroupTests() => space.Write("rows.csv", Rows);

    public void Dispose() => space.Dispose();

    [Fact]
    public void Each_group_gets_its_own_rows_and_they_gather_into_one_table()
    {
        var run = space.RunText(Yaml).Succeeded();

        Assert.Equal(
            ["A/B: <c> pink 2.5", "Red chum 3.5", "Red pink 1.5", "Red pink 4.5"],
            run.Table("all", "table")
                .Rows()
                .Select(row => $"{row.Text("stream")} {row.Text("species")} {row.Text("value")}")
        );
        Assert.Empty(Pipeline.Engine.Audit.Verifier.Verify(space.Store, run.Manifest.RunId).Problems);
        Assert.Equal(
            run.Manifest.ResultHash,
            space
                .Run(Replanner.Plan(run.Manifest, space.Store, space.Stages), new(1, UseCache: false))
                .Manifest.ResultHash
        );
    }

    [Fact]
    public void A_new_row_reruns_its_group_alone_and_a_new_group_changes_no_others_random_numbers()
    {
        const string Red = "noise[stream=Red,species=pink]";
        var first = space.RunText(Yaml);
        space.Write("rows.csv", Rows.Replace("value\n", "value\nAlder,pink,7\nRed,chum,9\n", StringComparison.Ordinal));

        Assert.Equal(
            [
                "rows",
                "sum[stream=Alder,species=pink]",
                "sum[stream=Red,species=chum]",
                "noise[stream=Alder,species=pink]",
                "noise[stream=Red,species=chum]",
                "all",
            ],
            space.RunText(Yaml).Ran
        );
        Assert.Equal(first[Red].Artifacts, space.Run(space.Plan("p.yaml"), new(2, UseCache: false))[Red].Artifacts);
        Assert.NotEqual(first[Red].Seed, first["noise[stream=Red,species=chum]"].Seed);
    }

    [Fact]
    public void One_groups_failure_names_its_row_of_the_file_and_the_others_finish()
    {
        space.Replace("rows.csv", "Red,pink,4", "Red,pink,-4");
        var run = space.RunText(Yaml);

        Assert.Contains(
            "rows.csv, row 5, column 'value', for [stream=Red,species=pink]: -4 is out of range",
            run.Refused()
        );
        Assert.Equal(["ok", "ok", "no_result"], run.Table("all", "groups").Texts("status"));
        Assert.StartsWith("-4 is out of range", run.Table("all", "groups").Texts("reason")[2]);
        Assert.Equal([2.5, 3.5], run.Table("all", "table").Numbers("value"));
        Assert.Single(run.Findings("all", "missing-groups"));
        Assert.True(run["noise[stream=Red,species=chum]"].IsFinished);
        Assert.Contains("FAILED for 1 of 3 groups", File.ReadAllText(Path.Combine(run.Folder, "report.html")));
    }

    [Fact]
    public void A_second_table_is_split_by_the_columns_that_it_has_and_gathering_keeps_within_a_group()
    {
        space.Write("lives.csv", "species,value\npink,10\nchum,20\n");
        var run = space
            .RunText(
                """
                stages:
                  rows: { uses: ingest, with: { file: rows.csv } }
                  lives: { uses: ingest, with: { file: lives.csv } }
                  sum:
                    uses: test.add
                    needs: { values: rows }
                    for_each: [stream, species]
                    matrix: { amount: [0, 100] }
                  own: { uses: test.gather, needs: { parts: sum } }
                  life: { uses: test.add, needs: { values: lives }, for_each: species }
                """
            )
            .Succeeded();

        Assert.Equal([3, 103], run.Table("own[stream=Red,species=chum]", "parts").Numbers("value"));
        Assert.Equal([20], run.Table("life[species=chum]", "values").Numbers("value"));
    }

    [Fact]
    public void A_warning_about_a_groups_data_reaches_its_standing_and_every_label_comes_before_the_estimates()
    {
        space.Write("counts.csv", "stream,date,count\nRed,2001-07-20,5\nRed,2001-07-30,50\nRed,2001-08-10,4\n");
        var run = space
            .RunText(
                """
                stages:
                  counts: { uses: ingest, with: { file: counts.csv } }
                  run: { uses: escapement.model, needs: { counts: counts }, for_each: stream }
                  auc: { uses: escapement.auc, needs: { counts: counts, model: run } }
                  fit: { uses: mle, needs: { model: run }, matrix: { starts: [2, 3] } }
                  all: { uses: gather, needs: { stages: [auc, fit] } }
                """
            )
            .Succeeded();

        Assert.All(run.Table("all", "groups").Texts("findings"), codes => Assert.Contains("few-years", codes));
        Assert.Equal(
            ["stage", "stream", "starts", "parameter"],
            run.Table("all", "estimates").Columns.Take(4).Select(column => column.Name)
        );
    }

    [Theory]
    [InlineData("Red,chum", "red,pink", "look like one group typed in two ways")]
    [InlineData("Red,chum", ",chum", "rows.csv, row 4 has no value")]
    [InlineData("species", "speceis", "Did you mean 'speceis'?")]
    public void Groups_that_cannot_be_told_apart_are_refused(string old, string replacement, string message)
    {
        space.Replace("rows.csv", old, replacement);

        Assert.Contains(message, space.Refusal(Yaml));
    }

    [Fact]
    public void Every_long_series_of_Cook_Inlet_gets_a_result_or_a_reason_and_one_more_count_refits_one()
    {
        space
            .WithPipelines()
            .Write("counts.csv", File.ReadAllBytes(SharedData.File("escapement/cook_inlet_counts.csv")));
        string[] quick = [.. Examples.Quick("region"), $"counts.file={space.PathOf("counts.csv")}"];
        var run = space.Run("region.yaml", quick);
        var groups = run.Table("region", "groups").Rows();
        var estimated = run.Table("region", "estimates")
            .Rows()
            .Select(row => (row.Text("stream"), row.Text("species")))
            .ToHashSet();

        Assert.Equal(94, groups.Length);
        Assert.All(groups, group =>
            Assert.True(
                estimated.Contains((group.Text("stream"), group.Text("species"))) != (group.Text("reason")?.Length > 20)
            )
        );
        Assert.InRange(new FileInfo(Path.Combine(run.Folder, "report.html")).Length, 1, 10_000_000);

        File.AppendAllText(space.PathOf("counts.csv"), "Humpy Creek,2019,2019-08-11,20000,pink,ground\n");
        const string Group = "[stream=Humpy Creek,species=pink]";
        Assert.Equal(
            ["counts", $"run{Group}", $"posterior{Group}", $"checks{Group}", "region"],
            space.Run("region.yaml", quick).Ran
        );
    }
}
