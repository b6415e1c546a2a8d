using CsCheck;
using Pipeline.Engine.Cluster;

namespace Pipeline.Tests.Engine;

/// <summary>The faults are in the words of Slurm's table of errors.</summary>
public sealed class SubmissionPaceTests
{
    private const string OverPolicy =
        "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";

    [Theory]
    [InlineData("Socket timed out on send/recv operation", true)]
    [InlineData("Unable to contact slurm controller (connect failure)", true)]
    [InlineData("Slurm backup controller in standby mode", true)]
    [InlineData("Rate limit exceeded, please retry later", true)]
    [InlineData("Resource temporarily unavailable", true)]
    [InlineData($"QOSMaxSubmitJobPerUserLimit {OverPolicy}", true)]
    [InlineData($"AssocGrpSubmitJobsLimit {OverPolicy}", true)]
    [InlineData($"QOSMaxWallDurationPerJobLimit {OverPolicy}", false)]
    [InlineData("Invalid partition name specified", false)]
    [InlineData("Invalid job array specification", false)]
    [InlineData("Requested node configuration is not available", false)]
    public void Only_a_refusal_that_may_pass_is_waited_out(string fault, bool mayPass) =>
        Assert.Equal(mayPass, new SubmissionPace().Refused(fault, tasks: 1, TimeSpan.Zero));

    [Fact]
    public void Arrays_shrink_until_they_fit_any_limit_but_not_to_under_half_of_it()
    {
        var faults = Property.OneOf("AssocMaxSubmitJobLimit", "Invalid job array specification");
        Gen.Select(Gen.Int[1, 999], faults)
            .Holds(cluster =>
            {
                var (limit, fault) = cluster;
                var pace = new SubmissionPace();
                while (pace.LargestArray > limit)
                    Assert.True(pace.Refused(fault, pace.LargestArray, TimeSpan.Zero));
                Assert.InRange(pace.LargestArray, (limit + 1) / 2, limit);
            });
    }

    [Fact]
    public void An_outage_is_tried_about_once_a_minute_for_half_an_hour()
    {
        var pace = new SubmissionPace();
        var tries = 0;
        var now = TimeSpan.Zero;
        for (; !pace.HasWaitedTooLong(now); now += TimeSpan.FromSeconds(1))
        {
            if (pace.IsDue(now) && pace.Refused("Connection refused", tasks: 50, now))
                tries++;
        }

        Assert.Equal(TimeSpan.FromMinutes(30), now);
        Assert.InRange(tries, 30, 40);

        pace.ExpectRoom();
        Assert.False(pace.HasWaitedTooLong(now));
    }
}
