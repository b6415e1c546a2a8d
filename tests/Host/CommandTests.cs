using System.Text.Json.Nodes;
using Json.Schema;
using Pipeline.Engine.Reference;
using Pipeline.Engine.Yaml;

namespace Pipeline.Tests.Host;

public sealed class CommandTests : IDisposable
{
    private readonly Workspace space = new();

    public static TheoryData<string> ShippedPipelines =>
        [.. Directory.GetFiles(Repository.File("pipelines"), "*.yaml").Select(Path.GetFileNameWithoutExtension)];

    private Command Command => new(space.Folder);

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_run_ends_with_the_status_findings_and_files_and_can_then_be_read()
    {
        space.CopyIn(Repository.File("pipelines"), "pipelines");

        var output = Command
            .Run(
                "run",
                "sedar17.yaml",
                "--set",
                "posterior.target_ess=100",
                "--set",
                "posterior.particles=100",
                "--set",
                "posterior.max_draws=1200"
            )
            .Expect(0)
            .Output;

        var id = (string)Command.Run("runs", "--json").Expect(0).Json[0]["run_id"];
        Assert.All(
            [
                "In 2007 the stock is overfished",
                "ssb_over_ssbmsy",
                "model output, not a survey",
                "r0 presses",
                Path.Combine(".pipeline", "runs", id),
            ],
            text => Assert.Contains(text, output)
        );
        Assert.StartsWith(
            "parameter,unit,estimate,mean,sd,q2.5,q97.5,mcse,ess,rhat,standing\nr0,fish,",
            Command.Run("show", id[..10], "posterior", "--format", "csv").Expect(0).Output
        );
        Assert.Equal(
            8030.48,
            (double)Command.Run("show", "latest", "stock.landings", "--json").Expect(0).Json[0]["landings"]
        );
        Assert.Contains("Did you mean 'draws'?", Command.Run("show", "latest", "posterior.draw").Expect(2).Errors);

        File.AppendAllText(Path.Combine(space.Store.RunFolder(id), "posterior", "draws.parquet"), " ");
        Assert.Contains(
            "draws.parquet: the table posterior.draws has been altered",
            Command.Run("verify", "latest").Expect(3).Errors
        );
    }

    [Fact]
    public void Validate_checks_the_data_and_stores_nothing()
    {
        space.WithPipelines().Write("mine.csv", "year,landings\n1950,1\n1952,1\n");

        var errors = Command
            .Run("validate", "sedar17.yaml", "--set", "landings.file=mine.csv", "--json")
            .Expect(2)
            .Json["errors"];

        Assert.Equal("mine.csv, row 3, column 'year'", (string)errors[0]["place"]);
        Assert.False(Directory.Exists(space.Store.Root));
    }

    [Theory]
    [InlineData("rnu", "Did you mean 'run'?")]
    [InlineData("run", "pipeline run --help")]
    [InlineData("run x.yaml --thread 2", "Did you mean '--threads'?")]
    [InlineData("run x.yaml --threads 0", "from 1 to")]
    [InlineData("run x.yaml --seed abc", "abc")]
    [InlineData("run x.yaml", "there is no such file")]
    [InlineData("show latest", "has no runs")]
    public void Bad_arguments_exit_with_two(string arguments, string expected) =>
        Assert.Contains(expected, Command.Run(arguments.Split(' ')).Expect(2).Errors);

    [Fact]
    public void The_stage_reference_is_current() =>
        Assert.Equal(
            File.ReadAllText(Repository.File("docs/stages.md")),
            Command.Run("stages", "--markdown").Expect(0).Output.ReplaceLineEndings("\n")
        );

    [Theory]
    [MemberData(nameof(ShippedPipelines))]
    public void The_schema_accepts_a_shipped_pipeline_and_not_a_misspelt_one(string name)
    {
        var schema = JsonSchema.FromText(PipelineSchema.Of(Workspace.Catalog).ToJsonString());
        var text = File.ReadAllText(Repository.Pipeline(name));

        Assert.True(schema.Evaluate(Parse(text)).IsValid);
        Assert.False(schema.Evaluate(Parse(text.Replace("file:", "flie:", StringComparison.Ordinal))).IsValid);

        static JsonNode Parse(string yaml) =>
            ToJson(YamlReader.Read(yaml, new YamlSource("p", "."), (_, problem) => Assert.Fail(problem)));
    }

    private static JsonNode ToJson(YamlNode node) =>
        node switch
        {
            YamlMap map => new JsonObject(
                map.Entries.Select(entry => KeyValuePair.Create(entry.Name, ToJson(entry.Value)))
            ),
            YamlList list => new JsonArray([.. list.Items.Select(ToJson)]),
            YamlScalar scalar when double.TryParse(scalar.Text, out var number) => number,
            YamlScalar scalar when bool.TryParse(scalar.Text, out var flag) => flag,
            _ => ((YamlScalar)node).Text,
        };
}
