using System.IO.Compression;
using Pipeline.Engine.Storage;
using Pipeline.Tests.Engine;
using Pipeline.Tests.Releases;

namespace Pipeline.Tests.Host;

/// <summary>Runs that release 1 made are edited and sealed again, and then audited by today's program.</summary>
public sealed class ForgeryTests : IDisposable
{
    private readonly Workspace space = new();
    private readonly string stockRun;
    private readonly string failedRun;

    public ForgeryTests()
    {
        ZipFile.ExtractToDirectory(Release.First.PathOf("store.zip"), space.Store.Root);
        var newestFirst = new RunHistory(space.Store).Ids;
        stockRun = newestFirst[^1];
        failedRun = newestFirst[0];
    }

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_forged_answer_is_caught_by_a_different_build()
    {
        Forgery.Reseal(space.Store, stockRun, "overfishing limit is 2,010 t", "overfishing limit is 4,010 t");
        Forgery.Reseal(space.Store, stockRun, "Overfishing is occurring", "Overfishing is not occurring");
        Forgery.Reseal(space.Store, stockRun, "\"data-caveat\"", "\"remark\"");

        Assert.Equal(["index findings", "posterior answer", "advice answer"], Faults(stockRun));
    }

    [Fact]
    public void A_failed_run_resealed_as_a_success_is_caught_by_a_different_build()
    {
        Forgery.Reseal(space.Store, failedRun, "\"status\": \"failed\"", "\"status\": \"succeeded\"");
        Forgery.Reseal(space.Store, failedRun, "\"exit_code\": 3", "\"exit_code\": 0");
        Forgery.Reseal(
            space.Store,
            failedRun,
            "0 have one with warnings, 4 failed",
            "4 have one with warnings, 0 failed"
        );

        Assert.Equal(["(run) status", "region answer"], Faults(failedRun));
    }

    [Fact]
    public void Words_that_cannot_be_confirmed_are_shown_and_fail_a_strict_audit()
    {
        Forgery.Reseal(space.Store, failedRun, "the whole run's escapement is 9,200", "the best case is 9,200");

        var output = new Command(space.Folder).Run("reproduce", failedRun, "--strict").Expect(3).Output;

        Assert.Matches(@"recorded +\(FAILED, not to be used\) .* the best case is 9,200", output);
        Assert.Matches(@"rerun +\(FAILED, not to be used\) .* escapement is 9,200", output);
        Assert.Matches(@"is reproduced: .* differences NOT CONFIRMED", output);
    }

    private IEnumerable<string> Faults(string run)
    {
        var outcome = new Command(space.Folder).Run("reproduce", run, "--json").Expect(3).Json;
        var faults = outcome["differences"].AsArray().Where(difference => (bool)difference["is_fault"]);
        return faults.Select(fault => $"{fault["stage"]} {fault["part"]}");
    }
}
