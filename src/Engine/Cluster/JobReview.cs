using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Cluster;

/// <summary>Decides, from what squeue says, what becomes of each job that has given no answer.</summary>
/// <param name="logPathOf">Gives the path of a job's log, by the job's id.</param>
internal sealed class JobReview(TicketQueue tickets, Func<string, string> logPathOf, IRunObserver observer)
{
    /// <summary>How long a network file system may take to show a finished job's answer.</summary>
    private static readonly TimeSpan LongestFileDelay = TimeSpan.FromSeconds(60);

    /// <summary>How long an obstacle that <see cref="Obstacle.MayPass"/> is given to do so.</summary>
    private static readonly TimeSpan LongestObstruction = TimeSpan.FromMinutes(10);

    /// <summary>Returns the ids of the jobs that have been given up but are still queued, to be cancelled.</summary>
    /// <param name="now">By the watcher's clock.</param>
    public List<string> ActOn(JobListing listing, TimeSpan now)
    {
        var givenUp = new List<string>();
        foreach (var sameStage in tickets.Active().GroupBy(ticket => ticket.Stage.Name))
        {
            var statuses = sameStage.Select(ticket => listing.StatusOf(ticket.JobId));
            observer.JobsSeen(sameStage.Key, Summary(statuses));
            foreach (var ticket in sameStage)
            {
                var status = listing.StatusOf(ticket.JobId);
                if (GivesUpQueued(ticket, status, now))
                    givenUp.Add(ticket.JobId);
                else
                    ActOnState(ticket, status, now);
            }
        }

        return givenUp;
    }

    /// <summary>Such as "23 pending (Resources), 2 running".</summary>
    private static string Summary(IEnumerable<JobStatus> statuses)
    {
        var counts = statuses.CountBy(status => status.Described).OrderByDescending(count => count.Value);
        return string.Join(", ", counts.Select(count => $"{Words.Count(count.Value)} {count.Key}"));
    }

    /// <summary>Ends the attempt if Slurm would keep its job in the queue for ever, and says whether it did.</summary>
    private bool GivesUpQueued(Ticket ticket, JobStatus status, TimeSpan now)
    {
        var job = $"job {ticket.JobId}";
        if (status.IsHeldAfterMishap)
        {
            var remedy = "Ask the cluster's administrators why its nodes cannot start the job.";
            tickets.Retry(ticket, $"{job} was left {status.Described}", remedy);
            return true;
        }

        var obstacle = Obstacle.Of(status);
        if (obstacle is null)
        {
            // Slurm shows no reason each time that it is about to consider a job again.
            if (!status.IsPending || status.HasReason)
                ticket.ObstructedSince = null;
            return false;
        }

        ticket.ObstructedSince ??= now;
        if (obstacle.MayPass && now - ticket.ObstructedSince < LongestObstruction)
            return false;

        tickets.Fail(ticket, $"Slurm cannot start {job}, and gives the reason {status.Reason}. {obstacle.Advice}");
        return true;
    }

    /// <summary>A job that passed a limit would only pass it again, so it is not retried. Other mishaps are.</summary>
    private void ActOnState(Ticket ticket, JobStatus status, TimeSpan now)
    {
        var job = $"job {ticket.JobId}";
        var logNote = $"Its log is {LoadedFile.Show(logPathOf(ticket.JobId))}.";
        if (status.SeemsComplete)
            ticket.EndedAt ??= now;

        if (status.RanOutOfTime)
        {
            tickets.Fail(ticket, $"{job} ran out of time. Raise 'minutes' in the stage's 'resources'.");
        }
        else if (status.RanOutOfMemory)
        {
            tickets.Fail(ticket, $"{job} ran out of memory. Raise 'memory_mb' in the stage's 'resources'.");
        }
        else if (status.WasCutShort)
        {
            var remedy = $"Check that the nodes see the program and the store. {logNote}";
            tickets.Retry(ticket, $"{job} ended as {status.State}", remedy);
        }
        else if (status.SeemsComplete && now - ticket.EndedAt > LongestFileDelay)
        {
            var remedy = $"The store must be on a file system that the nodes share. {logNote}";
            tickets.Retry(ticket, $"{job} left no answer", remedy);
        }
        else
        {
            observer.Progress(ticket.Stage.Id, share: 0, $"{job} is {status.Described}");
        }
    }
}
