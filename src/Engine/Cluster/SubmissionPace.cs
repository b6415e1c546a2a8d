namespace Pipeline.Engine.Cluster;

/// <summary>
/// Decides when to call sbatch again after a refusal that may pass, and how many jobs to offer it. The phrases are
/// those that Slurm prints for its error codes. Times are by the watcher's clock.
/// </summary>
internal sealed class SubmissionPace
{
    /// <summary>The most tasks that Slurm's default MaxArraySize allows.</summary>
    private const int UsualLargestArray = 1000;

    private const string ArrayTooLarge = "Invalid job array specification";

    /// <summary>How long Slurm may go on refusing, while it has no job of ours, before the jobs are given up.</summary>
    public static readonly TimeSpan LongestRefusal = TimeSpan.FromMinutes(30);

    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(60);

    /// <summary>The controller is busy, restarting or out of reach.</summary>
    private static readonly string[] Outages =
    [
        "Unable to contact slurm controller",
        "timed out",
        "Zero Bytes were transmitted or received",
        "Communication connection failure",
        "Message send failure",
        "Message receive failure",
        "Unexpected missing socket error",
        "Connection refused",
        "Connection reset",
        "in standby mode",
        "Rate limit exceeded",
        "Requested nodes are busy",
    ];

    /// <summary>The cluster, or this user's share of it, has no room for so many more jobs.</summary>
    private static readonly string[] FullQueues =
    [
        "MaxSubmitJob",
        "GrpSubmitJobs",
        "MaxJobCount",
        "job queue full",
        "temporarily unable to accept job",
        "Resource temporarily unavailable",
    ];

    private TimeSpan pause = ShortestPause;
    private TimeSpan nextTry;
    private TimeSpan? refusedSince;

    /// <summary>Slurm takes an array whole or not at all, so this is halved each time that one does not fit.</summary>
    public int LargestArray { get; private set; } = UsualLargestArray;

    public bool IsDue(TimeSpan now) => now >= nextTry;

    public void Accepted()
    {
        pause = ShortestPause;
        refusedSince = null;
    }

    /// <summary>Takes note of a refusal, and says whether the same jobs may yet be accepted.</summary>
    /// <param name="tasks">The size of the array that was refused.</param>
    public bool Refused(string fault, int tasks, TimeSpan now)
    {
        nextTry = now + ShortestPause;
        var isFull = Mentions(fault, FullQueues);
        if (tasks > 1 && (isFull || Mentions(fault, ArrayTooLarge)))
        {
            LargestArray = tasks / 2;
            return true;
        }

        if (!isFull && !Mentions(fault, Outages))
            return false;

        refusedSince ??= now;
        nextTry = now + pause;
        pause = pause * 2 < LongestPause ? pause * 2 : LongestPause;
        return true;
    }

    /// <summary>Starts the wait afresh, because a job of this run is on the cluster and will make room.</summary>
    public void ExpectRoom() => refusedSince = null;

    public bool HasWaitedTooLong(TimeSpan now) => now - refusedSince >= LongestRefusal;

    private static bool Mentions(string fault, params string[] phrases) =>
        phrases.Any(phrase => fault.Contains(phrase, StringComparison.OrdinalIgnoreCase));
}
