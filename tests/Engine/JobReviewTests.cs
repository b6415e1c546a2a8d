using CsCheck;
using Pipeline.Engine.Cluster;
using Pipeline.Engine.Running;

namespace Pipeline.Tests.Engine;

/// <summary>The states and reasons, and their meanings, are from Slurm's pages of job state and reason codes.</summary>
public sealed class JobReviewTests : IDisposable
{
    private const string JobId = "7_0";

    private static readonly string[] PassingReasons = Split(
        """
        None Priority Resources BeginTime Dependency Reservation Licenses Cleaning Prolog NodeDown ReqNodeNotAvail
        PartitionDown PartitionInactive JobHeldAdmin JobHeldUser JobArrayTaskLimit Constraints AssocGrpCpuLimit
        AssocGrpCPURunMinutesLimit AssocMaxJobsLimit QOSGrpNodeLimit QOSJobLimit QOSMaxJobsPerUserLimit
        QOSMaxCpuPerUserLimit QOSMaxNodePerUserLimit QOSMaxSubmitJobPerUserLimit MaxJobsPerAccount MaxNodePerAccount
        """
    );
    private static readonly string[] LastingReasons = Split(
        """
        PartitionTimeLimit PartitionConfig BadConstraints MaxMemPerLimit AccountNotAllowed QOSNotAllowed
        DependencyNeverSatisfied ReservationDeleted QOSMaxWallDurationPerJobLimit AssocMaxWallDurationPerJobLimit
        QOSMaxCpuPerJobLimit QOSMaxCpuPerNode QOSMaxMemoryPerJob QOSMaxMemoryPerNode QOSMaxBillingPerJob
        AssocMaxCpuMinutesPerJobLimit AssocMaxMemPerJob AssocMaxMemPerNode QOSMinCpuNotSatisfied QOSMinGRES QOSMinMemory
        """
    );

    private readonly Workspace space = new();
    private readonly StageInputs inputs;
    private Ticket ticket;
    private TicketQueue tickets;

    public JobReviewTests()
    {
        var plan = space.Plan(space.Write("p.yaml", "stages: { a: { uses: test.add } }"));
        inputs = new StageInputs(plan.Stages[0], _ => null);
        Submit();
    }

    private string Failure => ticket.Answer.Task.IsCompleted ? ticket.Answer.Task.Result.Problems[0].Message : null;

    private bool IsWaitedFor => tickets.ActiveCount == 1;

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_job_waits_through_any_passing_reasons_and_fails_at_the_first_lasting_one()
    {
        var histories = Gen.Select(Property.OneOf(PassingReasons).Array[0, 8], Property.OneOf(LastingReasons));
        histories.Holds(history =>
        {
            var (passing, lasting) = history;
            Submit();
            for (var day = 0; day < passing.Length; day++)
                Assert.Empty(See(new JobStatus("PENDING", passing[day]), TimeSpan.FromDays(day)));
            Assert.True(IsWaitedFor);

            Assert.Equal([JobId], See(new JobStatus("PENDING", lasting), TimeSpan.FromDays(passing.Length)));
            Assert.Contains($"gives the reason {lasting}.", Failure);
        });
    }

    [Theory]
    [InlineData("InvalidAccount", "main")]
    [InlineData("PartitionNodeLimit", "main")]
    [InlineData("PartitionTimeLimit", "short,long")]
    public void A_reason_that_may_pass_fails_the_job_only_after_ten_minutes_of_it(string reason, string partitions)
    {
        var obstructed = new JobStatus("PENDING", reason, partitions);
        See(obstructed, TimeSpan.Zero);
        See(obstructed with { Reason = "Priority" }, TimeSpan.FromMinutes(5));
        See(obstructed, TimeSpan.FromMinutes(11));
        See(obstructed with { Reason = "None" }, TimeSpan.FromMinutes(15));
        See(obstructed, TimeSpan.FromMinutes(20));
        Assert.True(IsWaitedFor);

        See(obstructed, TimeSpan.FromMinutes(21));
        Assert.Contains(reason, Failure);
    }

    [Theory]
    [InlineData("PENDING", "launch failed requeued held")]
    [InlineData("PENDING", "JobHoldMaxRequeue")]
    [InlineData("REQUEUE_HOLD", "None")]
    [InlineData("SPECIAL_EXIT", "None")]
    [InlineData("RESV_DEL_HOLD", "None")]
    public void A_job_that_Slurm_holds_after_a_mishap_is_cancelled_and_sent_again(string state, string reason)
    {
        Assert.Equal([JobId], See(new JobStatus(state, reason), TimeSpan.Zero));
        Assert.Equal([ticket], tickets.Activate(1));
    }

    [Theory]
    [InlineData("BOOT_FAIL CANCELLED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED TIMEOUT COMPLETED", false)]
    [InlineData("PENDING RUNNING SUSPENDED COMPLETING CONFIGURING EXPEDITING POWER_UP_NODE REQUEUED", true)]
    [InlineData("REQUEUE_FED RESIZING REVOKED SIGNALING STAGE_OUT STOPPED UPDATE_DB", true)]
    public void A_job_is_waited_for_only_in_a_state_that_it_will_leave(string states, bool waits) =>
        Assert.All(Split(states), state =>
        {
            Submit();
            See(new JobStatus(state, "None"), TimeSpan.Zero);
            See(new JobStatus(state, "None"), TimeSpan.FromDays(1));
            Assert.Equal(waits, IsWaitedFor);
        });

    private static string[] Split(string words) => words.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private void Submit()
    {
        tickets = new TicketQueue(IRunObserver.None);
        ticket = new Ticket(inputs);
        tickets.Add(ticket);
        tickets.Activate(1);
        ticket.BeginAttempt(JobId);
    }

    private List<string> See(JobStatus status, TimeSpan now)
    {
        var listing = new JobListing(new Dictionary<string, JobStatus> { [JobId] = status }, Fault: null);
        return new JobReview(tickets, space.PathOf, IRunObserver.None).ActOn(listing, now);
    }
}
