using System.Text.Json.Nodes;
using Pipeline.Engine;
using Pipeline.Engine.Reassessing;
using static Pipeline.Tests.Support.StatedStage;

namespace Pipeline.Tests.Host;

public sealed class DeliveryTests : ScheduledFolder
{
    private const string Rule = "alerts: [{ stage: fit, series: escapement, goal: 500 }]\n";

    [Fact]
    public void Refused_alerts_outlast_restarts_and_are_posted_in_order_with_no_run_due()
    {
        using var listener = new Listener(503, 404, 500, 200, 500);
        PostTo(listener.Url);
        WriteRows(Space, Escapements("Red", [100]));
        Assert.Equal(ExitCode.StageFailed, PassAt("2026-01-01 06:00"));
        Assert.Equal(ExitCode.StageFailed, PassAt("2026-01-01 07:00"));
        WriteRows(Space, Escapements("Red", [100, 200]));
        PassAt("2026-01-02 06:00");

        Assert.Contains("yet to accept 2 alerts, the oldest from 2026-01-01 06:00", File.ReadAllText(IndexFile));
        Assert.All(
            Directory.GetFiles(Space.Store.Root, "*", SearchOption.AllDirectories).Select(File.ReadAllText).Concat(Log),
            text => Assert.DoesNotContain("s3cret", text)
        );

        Assert.Equal(ExitCode.StageFailed, PassAt("2026-01-02 07:00"));
        Assert.Equal(ExitCode.Done, PassAt("2026-01-02 08:00"));
        Assert.Equal(ExitCode.Done, PassAt("2026-01-02 09:00"));
        Assert.Equal(["2001", "2001", "2001", "2001", "2002", "2002"], listener.Posts.Select(YearIn));
        Assert.Equal(2, Starts.Count);
        Assert.DoesNotContain("Not posted", File.ReadAllText(IndexFile));
    }

    [Fact]
    public void A_post_that_is_refused_for_its_size_is_kept_and_holds_back_no_later_one()
    {
        using var listener = new Listener(413, 413, 200, 413);
        PostTo(listener.Url);
        WriteRows(Space, Escapements("Red", [100]));
        PassAt("2026-01-01 06:00");
        WriteRows(Space, Escapements("Red", [100, 200]));
        PassAt("2026-01-02 06:00");

        Assert.Equal(ExitCode.StageFailed, PassAt("2026-01-02 07:00"));
        Assert.Equal(["2001", "2001", "2002", "2001"], listener.Posts.Select(YearIn));
    }

    [Fact]
    public void A_scheduler_that_keeps_running_waits_longer_after_each_refusal()
    {
        using var listener = new Listener([.. Enumerable.Repeat(500, 100)]);
        PostTo(listener.Url);
        WriteRows(Space, Escapements("Red", [100]));
        Step("2026-01-01 06:00", "2026-01-01 06:16", everySeconds: 5);

        // At 0, 5, 15, 35, 75, 155, 315, 615 and 915 seconds.
        Assert.Equal(9, listener.Posts.Count);
    }

    [Fact]
    public void Waiting_alerts_follow_a_mended_webhook_even_once_the_file_is_gone()
    {
        using var listener = new Listener(500);
        PostTo(url: null);
        WriteRows(Space, Escapements("Red", [100]));
        PassAt("2026-01-01 06:00");
        PostTo(listener.Url);
        PassAt("2026-01-01 07:00");
        File.Delete(Space.PathOf("due/p.yaml"));

        Assert.Equal(ExitCode.Done, PassAt("2026-01-01 08:00"));
        Assert.Equal(2, listener.Posts.Count);
    }

    [Fact]
    public void Taking_the_webhook_out_gives_up_what_was_waiting_and_says_so()
    {
        PostTo(url: null);
        WriteRows(Space, Escapements("Red", [100]));
        PassAt("2026-01-01 06:00");
        Write("0 6 * * *", stages: Rule + OneFit);

        Assert.Equal(ExitCode.Done, PassAt("2026-01-01 07:00"));
        Assert.Contains("p: 1 waiting alert will NEVER be posted, since the file no longer has a 'webhook'.", Log);
    }

    [Fact]
    public void Only_the_latest_hundred_posts_wait_and_the_index_counts_the_rest()
    {
        PostTo(url: null);
        WriteRows(Space, Escapements("Red", [100]));
        PassAt("2026-01-01 06:00");
        var state = Assert.Single(PipelineState.All(Space.Store));
        var full = state.Outbox with { Notices = [.. Enumerable.Repeat(state.Outbox.Notices[0], 100)] };
        (state with { Outbox = full }).Write(Space.Store);
        WriteRows(Space, Escapements("Red", [100, 200]));
        PassAt("2026-01-02 06:00");

        var waiting = Assert.Single(PipelineState.All(Space.Store)).Outbox.Notices;
        Assert.Equal(100, waiting.Count);
        Assert.Equal(Latest.RunId, waiting[^1].RunId);
        Assert.Contains("It gave up 1 older post", File.ReadAllText(IndexFile));
        Assert.Single(Log, line => line.Contains("NEVER be posted", StringComparison.Ordinal));
    }

    [Fact]
    public void A_post_gives_the_standing_of_the_run_and_of_each_reported_stage()
    {
        using var listener = new Listener();
        PostTo(listener.Url, Region);
        WriteRows(
            Space,
            Escapements("Ash", [900]),
            Escapements("Bay", [100], "warning"),
            Escapements("Cod", [7.77], "short")
        );
        PassAt("2026-01-01 06:00");

        var post = Assert.Single(listener.Posts);
        var stages = post["stages"].AsArray();
        Assert.Equal("succeeded failed", $"{post["status"]} {post["standing"]}");
        Assert.Equal(
            ["all failed", "fit[stream=Cod] failed", "fit[stream=Bay] doubtful", "fit[stream=Ash] sound"],
            stages.Select(stage => $"{stage["id"]} {stage["standing"]}")
        );
        Assert.Equal("few-counts", (string)stages[2]["standing_reasons"][0]["code"]);
        Assert.DoesNotContain("7.77", post.ToJsonString());
    }

    [Fact]
    public void A_low_year_that_was_first_run_by_hand_is_still_posted()
    {
        using var listener = new Listener();
        PostTo(listener.Url);
        WriteRows(Space, Escapements("Red", [100]));
        Space.Run("due/p.yaml");
        PassAt("2026-01-01 06:00");

        Assert.Single(listener.Posts);
    }

    private static string YearIn(JsonNode post) => ((string)post["alerts"][0]).Split('[', ']')[1];

    /// <param name="url">Null leaves the variable unset, so that nothing can be posted.</param>
    private void PostTo(string url, string stages = OneFit) =>
        Write("0 6 * * *", stages: $"webhook: {{ url_from: {VariableHolding(url)}, retries: 0 }}\n{Rule}{stages}");
}
