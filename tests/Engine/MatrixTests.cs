namespace Pipeline.Tests.Engine;

public sealed class MatrixTests : IDisposable
{
    private const string Pipeline = """
        stages:
          a: { uses: test.add, matrix: { amount: [1, 2.5] } }
          b: { uses: test.add, needs: { values: a }, matrix: { whole: { ten: 10, score: 20 } } }
          c: { uses: test.add, with: { amount: 7 } }
          all: { uses: test.gather, needs: { parts: [b, c] } }
        """;

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void Later_stages_follow_each_instance_and_a_gathering_port_takes_all()
    {
        var parts = space.RunText(Pipeline).Succeeded().Table("all", "parts");

        Assert.Equal(
            [
                "b[amount=1,whole=ten]",
                "b[amount=1,whole=score]",
                "b[amount=2.5,whole=ten]",
                "b[amount=2.5,whole=score]",
                "c",
            ],
            parts.Texts("id")
        );
        Assert.Equal([11, 21, 12.5, 22.5, 7], parts.Numbers("value"));
    }

    [Fact]
    public void A_new_value_runs_only_its_own_instances()
    {
        space.RunText(Pipeline);
        space.Replace("p.yaml", "[1, 2.5]", "[3, 1, 2.5]");

        Assert.Equal(
            ["a[amount=3]", "b[amount=3,whole=ten]", "b[amount=3,whole=score]", "all"],
            space.Run("p.yaml").Ran
        );
    }

    [Fact]
    public void Matrices_of_one_setting_are_paired()
    {
        var run = space.RunText(
            "stages:\n  a: { uses: test.add, matrix: { amount: [1, 2] } }\n"
                + "  b: { uses: test.add, needs: { values: a }, matrix: { amount: [2, 1] } }"
        );

        Assert.Equal(4, run.Manifest.Stages.Count);
        Assert.Equal([4], run.Table("b[amount=2]", "values").Numbers("value"));
    }

    [Fact]
    public void An_override_replaces_the_axis() =>
        Assert.Equal([15, 25, 7], space.RunText(Pipeline, "a.amount=5").Table("all", "parts").Numbers("value"));

    [Fact]
    public void A_label_cannot_lead_outside_the_run()
    {
        var run = space
            .RunText("stages: { a: { uses: test.add, matrix: { comment: ['../../../x', 'a/b', 'a:b'] } } }")
            .Succeeded();

        Assert.Equal(3, Directory.GetDirectories(run.Folder).Sum(folder => Directory.GetFiles(folder).Length));
    }

    [Theory]
    [InlineData("matrix: { amount: [] }", "needs values for 'amount'")]
    [InlineData("matrix: { amount: [1, 1] }", "has '1' twice")]
    [InlineData("matrix: { amount: [1, x] }", "needs a number")]
    [InlineData("matrix: { amont: [1] }", "Did you mean 'amount'?")]
    [InlineData("with: { amount: 1 }, matrix: { amount: [2] }", "under both 'with' and 'matrix'")]
    public void A_bad_matrix_is_refused(string keys, string expected) =>
        Assert.Contains(expected, space.Refusal($"stages: {{ a: {{ uses: test.add, {keys} }} }}"));
}
