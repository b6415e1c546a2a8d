namespace Pipeline.Engine.Cluster;

/// <summary>
/// What squeue says of one job. In any state that is not named here, such as SUSPENDED or COMPLETING, it is waited for.
/// </summary>
/// <param name="State">One of Slurm's job state codes, such as PENDING.</param>
/// <param name="Reason">Why the job is in that state, such as Priority. Slurm says None if it has no reason.</param>
/// <param name="Partitions">Those that it may run in, with commas between them.</param>
internal sealed record JobStatus(string State, string Reason, string Partitions = "")
{
    /// <summary>Our own status for a job that Slurm no longer lists.</summary>
    public static JobStatus Forgotten { get; } = new("FORGOTTEN", Reason: "");

    public bool IsPending => State is "PENDING";

    public bool HasReason => Reason is not ("" or "None");

    public bool HasSeveralPartitions => Partitions.Contains(',', StringComparison.Ordinal);

    /// <summary>
    /// Whether Slurm itself has put the job on hold, as with "launch failed requeued held". A hold that a person put on
    /// it is not meant, because they will release it.
    /// </summary>
    public bool IsHeldAfterMishap
    {
        get
        {
            if (State is "REQUEUE_HOLD" or "SPECIAL_EXIT" or "RESV_DEL_HOLD")
                return true;

            // Such as JobHoldMaxRequeue, or "job requeued in held state".
            return IsPending && Reason.Contains("requeue", StringComparison.OrdinalIgnoreCase);
        }
    }

    public bool RanOutOfTime => State is "TIMEOUT" or "DEADLINE";

    public bool RanOutOfMemory => State is "OUT_OF_MEMORY";

    /// <summary>Whether the job was stopped by something that may not happen again.</summary>
    public bool WasCutShort => State is "CANCELLED" or "FAILED" or "NODE_FAIL" or "BOOT_FAIL" or "PREEMPTED";

    /// <summary>Whether the job has ended with no sign of trouble, so that its answer should appear.</summary>
    public bool SeemsComplete => State == "COMPLETED" || State == Forgotten.State;

    /// <summary>The status in words, such as "pending (Priority)".</summary>
    public string Described
    {
        get
        {
            var state = State.ToLowerInvariant();
            return HasReason ? $"{state} ({Reason})" : state;
        }
    }
}

/// <summary>What squeue says of all a run's jobs.</summary>
/// <param name="StatusById">By the job's id, such as 12_3.</param>
/// <param name="Fault">Why squeue failed, or null if it did not.</param>
internal sealed record JobListing(IReadOnlyDictionary<string, JobStatus> StatusById, string? Fault)
{
    public JobStatus StatusOf(string jobId) => StatusById.GetValueOrDefault(jobId, JobStatus.Forgotten);
}
