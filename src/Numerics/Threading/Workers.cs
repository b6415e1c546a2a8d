using System.Runtime.ExceptionServices;

namespace Pipeline.Numerics.Threading;

/// <summary>
/// Runs numbered pieces of work on the calling thread and on whichever of a run's threads are spare. Use a stage's
/// workers in place of Parallel.For, so that the run keeps to its limit on threads and can be cancelled. If each piece
/// depends only on its number, results do not depend on how many threads there are.
/// </summary>
/// <param name="spareThreads">A count of idle threads that all callers share, or null to use only the caller's.</param>
/// <param name="cancellation">Stops any more pieces from starting.</param>
public sealed class Workers(SemaphoreSlim? spareThreads, CancellationToken cancellation)
{
    /// <summary>Workers that use only the calling thread and are never cancelled.</summary>
    public static Workers Serial { get; } = new(null, CancellationToken.None);

    /// <summary>Signals that the run has been cancelled. Check it inside a piece that takes long.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>Workers with the same cancellation that use only the calling thread, for work inside a piece.</summary>
    public Workers Alone => new(null, cancellation);

    /// <summary>Runs the pieces numbered 0 to count - 1, and returns their results in that order.</summary>
    public T[] Map<T>(int count, Func<int, T> piece)
    {
        var results = new T[count];
        For(count, i => results[i] = piece(i));
        return results;
    }

    /// <summary>
    /// Runs the pieces numbered 0 to count - 1. If some throw, the exception of the lowest-numbered one is thrown here.
    /// </summary>
    public void For(int count, Action<int> piece)
    {
        var job = new Job(count, piece, cancellation);
        List<Task>? helpers = null;
        while (job.TryTake(out var index))
        {
            // Threads become spare as other work ends, so look for helpers before every piece.
            var laterPieces = count - index - 1;
            while ((helpers?.Count ?? 0) < laterPieces && TryBorrowThread())
            {
                helpers ??= [];
                helpers.Add(Task.Run(() => Help(job), CancellationToken.None));
            }

            job.Run(index);
        }

        if (helpers is not null)
            Task.WaitAll(helpers, CancellationToken.None);
        job.ThrowIfFailed();
    }

    /// <summary>Reading the count first avoids the semaphore's lock when no thread is spare.</summary>
    private bool TryBorrowThread() => spareThreads is { CurrentCount: > 0 } && spareThreads.Wait(0);

    /// <summary>Runs pieces on a borrowed thread until none are left, and then gives the thread back.</summary>
    private void Help(Job job)
    {
        while (job.TryTake(out var index))
            job.Run(index);
        spareThreads!.Release();
    }

    /// <summary>Hands out the pieces of one call in order, and keeps the failure of the lowest-numbered one.</summary>
    private sealed class Job(int count, Action<int> piece, CancellationToken cancellation)
    {
        private int lastTaken = -1;
        private int failedIndex = int.MaxValue;
        private volatile ExceptionDispatchInfo? failure;

        /// <summary>False once every piece has been taken, or any piece has failed.</summary>
        public bool TryTake(out int index)
        {
            index = failure is null ? Interlocked.Increment(ref lastTaken) : count;
            return index < count;
        }

        public void Run(int index)
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                piece(index);
            }
            catch (Exception exception)
            {
                RecordFailure(index, exception);
            }
        }

        public void ThrowIfFailed() => failure?.Throw();

        private void RecordFailure(int index, Exception exception)
        {
            lock (this)
            {
                if (index >= failedIndex)
                    return;

                failedIndex = index;
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }
}
