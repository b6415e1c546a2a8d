using System.Text.Json.Nodes;
using Pipeline.Engine.Reassessing;

namespace Pipeline.Tests.External;

/// <summary>From a new row in a database, through R and JAGS, to an alert and an audit.</summary>
public sealed class ReassessmentTests : IDisposable
{
    private const string Creek = """
        name: creek
        schedule: { cron: '0 6 1 1 *' }
        report: [fit]
        webhook: { url_from: HOOK }
        alerts: [{ stage: fit, parameter: smsy, moved_by: 0.1 }]
        stages:
          broods:
            uses: ingest
            with:
              query: SELECT year, spawners, recruits FROM broods WHERE year >= ? ORDER BY year
              parameters: [1990]
              connection_from: FISH_DB
          goals: { uses: ingest, with: { query: SELECT 20000 AS goal, connection_from: FISH_DB } }
          fit:
            uses: script
            needs: { broods: broods }
            with:
              run: ../scripts/ricker.R
              files: [scripts/ricker.jags]
              values: { chains: 4, warmup: 1000, draws: 1000, thin: 5 }
              outputs: [draws]
          checks: { uses: diagnostics, needs: { draws: fit } }
        """;

    private readonly Workspace space = new();
    private readonly LoopbackDatabase database = new();
    private readonly Listener webhook = new();

    public void Dispose()
    {
        space.Dispose();
        database.Dispose();
        webhook.Dispose();
    }

    [Fact]
    public void A_new_row_reruns_the_script_raises_an_alert_and_can_be_audited_without_the_database()
    {
        Tools.RequireR("rjags", "jsonlite");
        var broods = File.ReadLines(Repository.File("pipelines/data/ricker-simulated/simulated_broods.csv")).Skip(1);
        database.Sql(
            "CREATE TABLE broods (year int, spawners int, recruits int); "
                + $"INSERT INTO broods VALUES {string.Join(", ", broods.Select(row => $"({row})"))}"
        );
        space.CopyIn(Repository.File("pipelines/scripts"), "scripts");
        space.CopyIn(Repository.File("pipelines/scripts"), "stocks/scripts");
        space.Write("stocks/creek.yaml", Creek);
        var command = new Command(space.Folder)
        {
            Environment = [$"FISH_DB={database.ConnectionString}", $"HOOK={webhook.Url}"],
        };
        var printed = "";

        Exited Pass()
        {
            // A year passes, so that the pipeline is due again.
            foreach (var state in PipelineState.All(space.Store).ToList())
                (state with { LastStart = state.LastStart?.AddYears(-1) }).Write(space.Store);

            var pass = command.Run("schedule", "stocks", "--once", "--allow-external");
            printed += pass.Output + pass.Errors;
            return pass;
        }

        Pass().Expect(0);
        Assert.Empty(webhook.Posts);

        // A huge escapement with a good return shows that the curve falls far more slowly than it had seemed.
        database.Sql("INSERT INTO broods VALUES (2020, 200000, 150000)");
        Pass().Expect(0);
        var second = command.Run("show", "latest", "--json");
        Assert.Equal(["broods", "fit", "checks"], second.Ran);
        Assert.Contains("smsy", Alerts().Single());
        ManifestSchema.Check(second.Json);

        var trace = command.Run("trace", "latest", "fit", "smsy").Expect(0).Output;
        Assert.Matches(@"script +\S.*ricker\.R, [\d,]+ bytes, sha256", trace);
        Assert.Matches(@"packages .*rjags \d", trace);
        Assert.Contains("SELECT year, spawners, recruits FROM broods WHERE year >= ? ORDER BY year", trace);
        Assert.Contains("fetched from postgres on 127.0.0.1 on", trace);
        command.Run("export", "latest", "--out", "run.zip").Expect(0);

        database.Stop();
        Pass().Expect(1);
        Assert.Matches("cannot run.*stage 'broods': the database could not be opened", Alerts()[^1]);

        var auditor = new Command(space.Folder);
        Directory.Delete(space.PathOf("stocks"), recursive: true);
        Directory.Delete(space.PathOf("scripts"), recursive: true);
        auditor.Run("import", "run.zip", "--store", "audit").Expect(0);
        var reproduced = auditor
            .Run("reproduce", "latest", "--allow-external", "--strict", "--store", "audit")
            .Expect(0);
        Assert.Contains("The script of 'fit' came out the same", reproduced.Output);

        space.Write("printed.txt", printed + trace + string.Concat(webhook.Posts));
        Consenting.AssertNowhereIn(space.Folder, "herring", "Roe-7", "s3cret");
    }

    [Fact]
    public void A_source_that_is_down_is_an_alert_even_with_no_alert_rules()
    {
        using var server = new LoopbackServer(LoopbackServer.Reply(503));
        space.Write(
            "p.yaml",
            $$"""
            schedule: { cron: '0 6 1 1 *' }
            webhook: { url_from: HOOK }
            stages: { counts: { uses: ingest, with: { url: "{{server.Url}}", retries: 0 } } }
            """
        );

        var command = new Command(space.Folder) { Environment = [$"HOOK={webhook.Url}"] };
        command.Run("schedule", ".", "--once", "--allow-external").Expect(1);

        Assert.Contains("stage 'counts': the server answered 503", Alerts().Single());
    }

    private string[] Alerts() => [.. webhook.Posts.SelectMany(post => post["alerts"].AsArray()).Select(Text)];

    private static string Text(JsonNode alert) => alert.ToString();
}
