using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;

namespace Pipeline.Engine.Cluster;

/// <summary>One instance of a stage that is to be computed on the cluster, through all the attempts at it.</summary>
internal sealed class Ticket(StageInputs inputs)
{
    public StageInputs Inputs => inputs;

    public PlannedStage Stage => inputs.Stage;

    /// <summary>
    /// Gets the answer, or null if the run is interrupted. Whoever awaits it resumes on another thread, and so cannot
    /// hold up the one that watches the cluster.
    /// </summary>
    public TaskCompletionSource<JobAnswer?> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The order's file, for the latest attempt.</summary>
    public string OrderPath { get; set; } = "";

    /// <summary>Slurm's id for the latest attempt, such as 12_3 for task 3 of array 12.</summary>
    public string JobId { get; private set; } = "";

    /// <summary>When the latest attempt was first seen to have ended with no answer, by the watcher's clock.</summary>
    public TimeSpan? EndedAt { get; set; }

    /// <summary>When the latest attempt was first seen to have an <see cref="Obstacle"/> that it still has.</summary>
    public TimeSpan? ObstructedSince { get; set; }

    public int FailedAttempts { get; set; }

    public void BeginAttempt(string jobId)
    {
        JobId = jobId;
        EndedAt = null;
        ObstructedSince = null;
    }
}
