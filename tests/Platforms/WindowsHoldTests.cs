using Pipeline.Engine.Storage;

namespace Pipeline.Tests.Platforms;

/// <summary>The Windows build, while another Windows program has one of its files open.</summary>
[Collection<UnderWine>]
public sealed class WindowsHoldTests(Wine wine) : IDisposable
{
    private static readonly string[] Once = ["schedule", "due", "--once"];

    private readonly Workspace space = new();

    private Command Windows => wine.In(space.Folder);

    private IReadOnlyList<string> RunIds => new RunHistory(space.Store).Ids;

    public void Dispose() => space.Dispose();

    [Fact]
    public void Every_scheduled_pipeline_runs_while_the_index_page_is_open_and_the_next_pass_writes_it()
    {
        Schedule("coho", "chum", "pink");
        var index = space.Write(".pipeline/index.html", "The old page.");

        using (wine.Hold(index))
        {
            var pass = Windows.Run(Once).Expect(0);

            Assert.Equal(3, RunIds.Count);
            Assert.Single(pass.Errors.Split('\n'), line => line.Contains("index.html: another program"));
            Assert.Contains("index.html is out of date", pass.Output);
            Assert.Equal("The old page.", File.ReadAllText(index));
        }

        Windows.Run(Once).Expect(0);
        Assert.Equal(3, RunIds.Count);
        Assert.Contains("pink", File.ReadAllText(index));
    }

    [Fact]
    public void A_pipeline_whose_state_stays_open_remains_due_and_the_others_run()
    {
        Schedule("chum");
        Windows.Run(Once).Expect(0);
        var state = Directory.GetFiles(space.Store.ScheduleFolder, "*.json").Single();
        File.WriteAllText(state, "A damaged state makes its pipeline due again.");
        Schedule("coho");

        using (wine.Hold(state))
        {
            var errors = Windows.Run(Once).Expect(1).Errors;

            Assert.Contains("chum.yaml is left for a later pass", errors);
            Assert.Contains($"{Path.GetFileName(state)}: another program", errors);
            Assert.Equal(2, RunIds.Count);
        }

        Windows.Run(Once).Expect(0);
        Assert.Equal(3, RunIds.Count);
    }

    [Fact]
    public async Task A_file_that_is_open_for_a_moment_is_waited_for()
    {
        var windows = Windows;
        Schedule("chum");
        var table = windows.Run("run", "due/chum.yaml", "--json").Expect(0).Json["stages"][0]["artifacts"][0];
        var stored = space.Store.ObjectPath((string)table["sha256"]);
        File.WriteAllText(stored, "A damaged object must be replaced.");

        Task<Exited> rerun;
        using (wine.Hold(stored))
        {
            rerun = Task.Run(() => windows.Run("run", "due/chum.yaml"));
            Command.WaitUntil(() => RunIds.Count == 2);
            await Task.Delay(TimeSpan.FromSeconds(3));
            Assert.False(rerun.IsCompleted);
        }

        (await rerun).Expect(0);
        windows.Run("verify", "latest").Expect(0);
    }

    [Fact]
    public void Files_that_are_open_in_Excel_are_still_read_checked_and_exported()
    {
        Windows.Run("init", "sedar17").Expect(0);
        using var input = wine.Hold(space.PathOf("data/sedar17/landings.csv"));
        Windows.Run("init", "sedar17").Expect(0);
        Windows.Run("run", "sedar17.yaml", "--until", "landings").Expect(0);

        using var table = wine.Hold(Path.Combine(space.Store.RunFolder(RunIds[0]), "landings/data.parquet"));
        using var manifest = wine.Hold(space.Store.ManifestPath(RunIds[0]));
        Windows.Run("export", "latest", "--out", "run.zip").Expect(0);
    }

    [Fact]
    public void Gc_names_an_open_file_removes_the_rest_and_finishes_once_it_is_closed()
    {
        var windows = Windows;
        Schedule("chum");
        var old = space.Run("due/chum.yaml").Succeeded();
        space.Write("due/counts.csv", "year,count\n2001,6\n");
        space.Run("due/chum.yaml").Succeeded();
        var table = space.Store.ObjectPath(old["counts"].Artifacts[0].Sha256);

        // Unlike a file that it writes to, one that cmd reads from cannot be deleted.
        var held = Path.GetRelativePath(space.Folder, table).Replace('/', '\\');
        var program = $"Z:{windows.Program.Replace('/', '\\')}";
        string[] line = ["cmd", "/c", "call", program, "gc", "--keep", "1", "--delete", $"<{held}"];
        var errors = Command.Finish(windows.StartOther(windows.Runtime, line)).Expect(1).Errors;

        Assert.Contains($"These could not be removed: {held}.", errors);
        Assert.Single(RunIds);
        Assert.Equal(1, (int)windows.Run("gc", "--delete", "--json").Expect(0).Json["files"]);
        Assert.False(File.Exists(table));
    }

    private void Schedule(params string[] names)
    {
        space.Write("due/counts.csv", "year,count\n2001,5\n");
        foreach (var name in names)
        {
            space.Write(
                $"due/{name}.yaml",
                "schedule: { cron: '0 0 29 2 *' }\nstages: { counts: { uses: ingest, with: { file: counts.csv } } }"
            );
        }
    }
}
