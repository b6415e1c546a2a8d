using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Tests.Engine;

public sealed class RunTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void Independent_stages_run_side_by_side() =>
        Assert.Equal(
            2,
            space
                .RunText("stages: { a: { uses: test.trouble, with: { kind: meet }, matrix: { copy: [1, 2] } } }")
                .Succeeded()
                .Ran.Length
        );

    [Fact]
    public void A_stage_that_throws_fails_alone_and_leaves_a_manifest_but_no_table()
    {
        var run = space.RunText(
            """
            stages:
              bad: { uses: test.trouble, with: { kind: throw } }
              after: { uses: test.add, needs: { values: bad } }
              other: { uses: test.add }
            """
        );

        var stored = new RunHistory(space.Store).Read(run.Manifest.RunId);
        Assert.Equal((RunStatus.Failed, 1, null), (stored.Status, stored.ExitCode, stored.ResultHash));
        Assert.Equal(
            [StageStatus.Failed, StageStatus.Skipped, StageStatus.Ran],
            stored.Stages.Select(stage => stage.Status)
        );
        Assert.Contains("The net is torn. This is a fault in Pipeline.FixturePlugin", run.Errors);
        Assert.Equal(["error.txt"], Directory.GetFiles(Path.Combine(run.Folder, "bad")).Select(Path.GetFileName));
    }

    [Fact]
    public void A_failed_gate_keeps_its_tables_and_fails_again_from_the_cache()
    {
        space.RunText("stages: { a: { uses: test.trouble, with: { kind: fail_gate } } }");

        var run = space.Run("p.yaml");

        Assert.Equal((3, StageStatus.Cached), (run.Manifest.ExitCode, run["a"].Status));
        Assert.Equal([1], run.Table("a", "values").Numbers("value"));
    }

    [Fact]
    public void A_tables_name_cannot_lead_outside_the_run() =>
        Assert.Contains(
            "cannot name a table",
            space.RunText("stages: { a: { uses: test.trouble, with: { kind: escape } } }").Errors
        );

    [Fact]
    public void A_table_that_was_not_written_is_named() =>
        Assert.Contains(
            "needs the table 'never'",
            space
                .RunText("stages: { a: { uses: test.add }, b: { uses: test.add, needs: { values: a.never } } }")
                .Refused()
        );

    [Theory]
    [InlineData(".git/refs/heads/main", "{0}\n")]
    [InlineData(".git/packed-refs", "# pack-refs\n{0} refs/heads/main\n")]
    public void The_manifest_names_the_pipelines_commit(string file, string content)
    {
        var commit = new string('a', 40);
        space.Write(".git/HEAD", "ref: refs/heads/main\n");
        space.Write(file, content.Replace("{0}", commit, StringComparison.Ordinal));

        Assert.Equal(
            commit,
            space.Run(space.Write("deep/p.yaml", "stages: { a: { uses: test.add } }")).Manifest.Pipeline.GitCommit
        );
    }
}
