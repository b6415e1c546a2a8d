namespace Pipeline.Engine.Cluster;

/// <summary>
/// Why a pending job will not start, however long it waits. The reasons are those of Slurm's page "Job Reason Codes".
/// Limits on all of a user's or an account's jobs together are no obstacle, because other jobs will end.
/// </summary>
/// <param name="Advice">What is wrong and how to mend it, in full sentences.</param>
/// <param name="MayPass">Whether Slurm also gives this reason, for a while, to jobs that do start.</param>
internal sealed record Obstacle(string Advice, bool MayPass = false)
{
    private static readonly Obstacle TooLong = new(
        "Its time limit is longer than is allowed. "
            + "Set fewer 'minutes', or another 'partition' or 'qos', in the stage's 'resources'."
    );
    private static readonly Obstacle TooLarge = new(
        "It asks for more than one job may have. "
            + "Lower 'cpus', 'memory_mb' or 'minutes', or set another 'partition' or 'qos', in the stage's 'resources'."
    );
    private static readonly Obstacle TooSmall = new(
        "It asks for less than its quality of service requires. "
            + "Raise 'cpus' or 'memory_mb', or set another 'qos', in the stage's 'resources'."
    );
    private static readonly Obstacle NotAllowed = new(
        "Its account or quality of service may not be used there. "
            + "Check 'account', 'qos' and 'partition' in the stage's 'resources'."
    );
    private static readonly Obstacle NoNodes = new(
        "Its partition takes no jobs of one node, or its nodes are down. "
            + "Set another 'partition' in the stage's 'resources'.",
        MayPass: true
    );
    private static readonly Obstacle WaitsInVain = new(
        "It waits for a job or a reservation that has gone. Check the SBATCH_ variables in your environment."
    );

    /// <summary>Null if the job is not pending, or has only to wait for its turn.</summary>
    public static Obstacle? Of(JobStatus status)
    {
        if (!status.IsPending)
            return null;

        // A job that is queued in several partitions shows the reason of only one.
        var obstacle = OfReason(status.Reason);
        return obstacle is not null && status.HasSeveralPartitions ? obstacle with { MayPass = true } : obstacle;
    }

    private static Obstacle? OfReason(string reason) =>
        reason switch
        {
            "PartitionTimeLimit" or "QOSMaxWallDurationPerJobLimit" or "AssocMaxWallDurationPerJobLimit" => TooLong,
            "PartitionConfig" or "BadConstraints" or "MaxMemPerLimit" => TooLarge,
            "PartitionNodeLimit" => NoNodes,
            "AccountNotAllowed" or "QOSNotAllowed" => NotAllowed,

            // These depend on the accounting database, which the controller may not yet have heard from.
            "InvalidAccount" or "InvalidQOS" => NotAllowed with { MayPass = true },
            "DependencyNeverSatisfied" or "ReservationDeleted" => WaitsInVain,
            _ when reason.StartsWith("QOSMin", StringComparison.Ordinal) => TooSmall,
            _ when IsLimitOnOneJob(reason) => TooLarge,
            _ => null,
        };

    /// <summary>Such as QOSMaxCpuPerJobLimit or AssocMaxMemPerNode, but not QOSMaxCpuPerUserLimit.</summary>
    private static bool IsLimitOnOneJob(string reason) =>
        reason.Contains("PerJob", StringComparison.Ordinal) || reason.Contains("PerNode", StringComparison.Ordinal);
}
