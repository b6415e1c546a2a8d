using static Pipeline.Tests.Support.LoopbackServer;

namespace Pipeline.Tests.External;

public sealed class ConsentTests : IDisposable
{
    private readonly Workspace space = new();
    private readonly LoopbackServer server = new(Reply(200, "year,count\n2001,5\n"));

    private Command Command => new(space.Folder);

    private string Mark => space.PathOf("ran");

    public void Dispose()
    {
        space.Dispose();
        server.Dispose();
    }

    [Fact]
    public void Without_the_flag_each_command_lists_what_it_would_do_and_does_nothing()
    {
        WritePipeline(ShellScript.OneEstimate);
        File.AppendAllText(
            space.PathOf("p.yaml"),
            "\n  rows: { uses: ingest, with: { query: 'SELECT * FROM weir WHERE year > ?', "
                + "parameters: 2001, connection_from: FISH } }"
                + "\nschedule: { cron: '0 6 1 1 *' }"
        );
        space.Write(
            "a-plain.yaml",
            "schedule: { cron: '0 6 1 1 *' }\nstages: { a: { uses: ingest, with: { file: counts.csv } } }"
        );

        Exited[] listings =
        [
            Command.Run("run", "p.yaml").Expect(2),
            Command.Run("schedule", ".", "--once").Expect(2),
            Command.Run("validate", "p.yaml").Expect(0),
        ];

        Assert.All(listings.Select(exited => exited.Errors + exited.Output), text =>
        {
            Assert.Contains("stage 'fit': would run fit.sh", text);
            Assert.Contains($"would download {server.Url}", text);
            Assert.Contains("variable FISH, with the values 2001:\n    SELECT * FROM weir WHERE year > ?", text);
            Assert.Contains("--allow-external", text);
        });
        Assert.Contains("The data of web and rows are NOT checked", listings[2].Output);
        Assert.Matches("web +will run +the store has no copy", Command.Run("status", "p.yaml").Expect(0).Output);
        Assert.Empty(server.Calls);
        Assert.False(File.Exists(Mark));
        Assert.False(Directory.Exists(space.Store.Root));
    }

    [Fact]
    public void No_command_that_reads_a_run_runs_or_fetches_anything_unasked()
    {
        WritePipeline(
            "printf 'parameter,estimate\\nmsy,%s\\n' "
                + "$(($(wc -l < inputs/counts.csv) * $(wc -l < settings.json))) > outputs/estimates.csv"
        );
        var first = (string)Command.Run("run", "p.yaml", "--allow-external", "--json").Expect(0).Json["run_id"];
        space.Replace("counts.csv", "b,7", "b,7\nc,9");
        space.Replace("p.yaml", "outputs:", "values: { a: 1 }, outputs:");
        Command.Run("run", "p.yaml", "--allow-external").Expect(0);
        File.Delete(Mark);

        Assert.Matches("fit +cached +if its interpreter is still", Command.Run("status", "p.yaml").Expect(0).Output);
        Command.Run("export", "latest", "--out", "run.zip").Expect(0);
        Command.Run("import", "run.zip", "--store", "audit").Expect(0);
        Command.Run("verify", "latest", "--store", "audit").Expect(0);
        Assert.Contains("would run fit.sh", Command.Run("reproduce", "latest", "--store", "audit").Expect(2).Errors);
        Assert.Contains("would run fit.sh", Command.Run("diff", first, "latest", "--explain").Expect(2).Errors);
        Assert.False(File.Exists(Mark));
        Assert.Single(server.Calls);

        var explained = Command.Run("diff", first, "latest", "--explain", "--allow-external", "--json").Expect(0).Json;
        Assert.Equal([4, 8], explained["explanations"][0]["parts"].AsArray().Select(part => (double)part["amount"]));
    }

    [Theory]
    [InlineData("5,NA", 0, "came out the same")]
    [InlineData("5.00$$,0.1", 0, "agrees within Monte Carlo error")]
    [InlineData("$$,NA", 3, "did NOT come out the same")]
    public void Reproduce_says_whether_a_script_came_out_the_same(
        string estimateAndError,
        int exitCode,
        string expected
    )
    {
        ShellScript.Write(
            space,
            $"echo $$; printf 'parameter,estimate,mcse\\nmsy,%s\\n' {estimateAndError} > outputs/estimates.csv"
        );
        space.RunAllowed().Succeeded();

        Assert.Contains(expected, Command.Run("reproduce", "latest", "--allow-external").Expect(exitCode).Output);
    }

    /// <summary>The interpreter leaves a mark too, even when it is only asked for its version.</summary>
    private void WritePipeline(string script)
    {
        ShellScript.Write(space, script, "outputs: estimates, interpreter: ./Rscript");
        space.Write(
            "Rscript",
            $"#!{Tools.Find("sh")}\ntouch '{Mark}'\n[ \"$1\" = --version ] && echo 4.4 || sh \"$@\"\n"
        );
        Command.Finish(Command.StartOther("chmod", "+x", "Rscript")).Expect(0);
        File.AppendAllText(space.PathOf("p.yaml"), $"\n  web: {{ uses: ingest, with: {{ url: '{server.Url}' }} }}");
    }
}
