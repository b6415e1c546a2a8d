using System.IO.Compression;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Reporting;
using Pipeline.Sdk.Figures;
using Pipeline.Tests.Releases;
using static Pipeline.Tests.Support.StatedStage;

namespace Pipeline.Tests.Host;

public sealed class IndexPageTests : ScheduledFolder
{
    private PipelineState State => Assert.Single(PipelineState.All(Space.Store));

    [Fact]
    public async Task It_gives_each_standing_and_what_still_holds_and_no_failed_number()
    {
        Write("0 6 * * *", stages: "alerts: [{ stage: fit, parameter: 'escapement[2001]', below: 500 }]\n" + Region);
        WriteRows(Space, Escapements("<b>Ash", [100]), Escapements("Bay", [900], "warning"));
        PassAt("2026-01-01 06:00");
        WriteRows(Space, Escapements("<b>Ash", [100, 600]), Escapements("Bay", [900, 7.77], "short"));
        PassAt("2026-01-02 06:00");

        await using var browser = await Browser.Start();
        await browser.Open(IndexFile);
        var tables = browser.Page.Locator("table");
        Assert.Equal(["failed"], await tables.First.Locator(".standing").AllTextContentsAsync());
        Assert.Equal(
            ["all failed", "fit[stream=<b>Ash] sound", "fit[stream=Bay] failed"],
            await browser.Page.Locator("h3").AllTextContentsAsync()
        );
        Assert.Equal(
            [
                "succeeded failed",
                "1",
                "600 in 2002",
                " failed",
                "succeeded doubtful",
                "1",
                "100 in 2001",
                "900 in 2001 doubtful",
            ],
            await tables.Last.Locator("td:nth-child(n+3)").AllTextContentsAsync()
        );
        Assert.Contains(
            "Still holds. fit[stream=<b>Ash]: escapement[2001] is 100, below 500.",
            await browser.Page.Locator(".banner").AllTextContentsAsync()
        );
        Assert.DoesNotContain("is 7.77", File.ReadAllText(IndexFile));
    }

    [Fact]
    public void It_plots_each_runs_newest_year_and_leaves_a_gap_for_one_that_failed()
    {
        Write("0 6 * * *", stages: OneFit);
        WriteRows(Space, Escapements("Red", [100]));
        PassAt("2026-01-01 06:00");
        WriteRows(Space, Escapements("Red", [100, 7], "gate"));
        PassAt("2026-01-02 06:00");
        WriteRows(Space, Escapements("Red", [100, 200, 300]));
        PassAt("2026-01-03 06:00");

        var panel = Assert.Single(TrendFigure.Of(["fit: escapement"], State.Runs).Panels);
        Assert.Equal([new Point(1, 100), new Point(3, 300)], panel.Layers.Cast<Dots>().SelectMany(dots => dots.Points));
    }

    [Fact]
    public void A_group_with_no_result_keeps_its_past_on_the_page()
    {
        Write("0 6 * * *", stages: Region);
        WriteRows(Space, Escapements("Ash", [100]), Escapements("Bay", [987]));
        PassAt("2026-01-01 06:00");
        WriteRows(Space, Escapements("Ash", [100]), "Bay,escapement[2001],many,none\n");
        PassAt("2026-01-02 06:00");

        Assert.Contains("<td>987 ", File.ReadAllText(IndexFile));
    }

    [Theory]
    [InlineData("escapement[2002] escapement[2001] mu_m tau2_m sigma2", "escapement[2002]")]
    [InlineData(
        "r0 h extra_sd[trawl] ssb_over_ssbmsy p_overfished ofl[2008]",
        "ssb_over_ssbmsy p_overfished ofl[2008]"
    )]
    [InlineData("r k", "r k")]
    public void It_follows_the_answer_and_not_what_is_fitted_on_the_way(string estimated, string followed)
    {
        Write("0 6 * * *", stages: OneFit);
        WriteRows(Space, [.. estimated.Split(' ').Select(parameter => $"Red,{parameter},1,none\n")]);
        PassAt("2026-01-01 06:00");

        Assert.Equal(
            followed.Split(' '),
            State.Last.Estimates.Select(estimate => estimate.Parameter["fit: ".Length..])
        );
    }

    [Theory]
    [InlineData(true, "failed")]
    [InlineData(false, null)]
    public void The_failed_numbers_that_release_1_remembered_are_not_shown(bool keepsRun, string standing)
    {
        ZipFile.ExtractToDirectory(Release.First.PathOf("store.zip"), Space.Store.Root);
        Directory.CreateDirectory(Space.PathOf("due"));
        Assert.Contains("9,200 fish", State.Last.Answer[1]);
        if (!keepsRun)
            Directory.Delete(Space.Store.RunFolder(State.Last.RunId), recursive: true);

        var result = new Command(Space.Folder).Run("schedule", "due", "--once", "--json").Expect(0);

        var page = File.ReadAllText(IndexFile);
        Assert.Equal(standing, (string)result.Json[0]["last_run"]["standing"]);
        Assert.DoesNotMatch(@"9,?20[01]|62,?8[02]|tau2_m""", result.Output);
        Assert.DoesNotMatch("9,200|62,800|<figure", page);
        Assert.Contains(keepsRun ? "is withheld" : "unknown", page);
    }

    [Fact]
    public void Release_1s_runs_are_judged_for_good_and_lose_their_alerts_about_failed_numbers()
    {
        Write("0 6 * * *", stages: OneFit);
        WriteRows(Space, Escapements("Red", [7.77], "short"));
        PassAt("2026-01-01 06:00");
        var run = Latest;
        var remembered = new PastRun(run.RunId, run.Started, run.Status, 1, ["It is 7.77."], ["fit: it is 7.77."], []);
        (State with { Runs = [remembered] }).Write(Space.Store);

        PassAt("2026-01-01 07:00");
        Directory.Delete(Space.Store.RunFolder(run.RunId), recursive: true);
        PassAt("2026-01-01 08:00");

        Assert.Contains("An alert about fit is withheld", File.ReadAllText(IndexFile));
        Assert.DoesNotContain("7.77", File.ReadAllText(IndexFile));
    }
}
