using System.Runtime.ExceptionServices;

namespace Pipeline.Numerics.Threading;

/// <summary>
/// Runs numbered pieces of work on the calling thread and on whichever of a run's threads are spare.
/// The caller fixes the pieces, so results do not depend on how many threads there are.
/// </summary>
/// <param name="spareThreads">A count of idle threads that all callers share, or null to use the caller's alone.</param>
public sealed class Workers(SemaphoreSlim? spareThreads, CancellationToken cancellation)
{
    /// <summary>The calling thread alone, never cancelled.</summary>
    public static Workers Serial { get; } = new(null, CancellationToken.None);

    public CancellationToken Cancellation => cancellation;

    /// <summary>The calling thread alone, with the same cancellation: for work inside a piece.</summary>
    public Workers Alone => new(null, cancellation);

    public T[] Map<T>(int count, Func<int, T> piece)
    {
        var results = new T[count];
        For(count, i => results[i] = piece(i));
        return results;
    }

    /// <summary>Runs every piece. If some throw, the lowest-numbered one's exception is thrown here.</summary>
    public void For(int count, Action<int> piece)
    {
        var job = new Job(count, piece, cancellation);
        List<Task>? helpers = null;
        while (job.TryTake(out var index))
        {
            while (
                index + 1 + (helpers?.Count ?? 0) < count
                && spareThreads is { CurrentCount: > 0 }
                && spareThreads.Wait(0)
            )
                (helpers ??= []).Add(Task.Run(() => Help(job, spareThreads), CancellationToken.None));
            job.Run(index);
        }

        if (helpers is not null)
            Task.WaitAll(helpers, CancellationToken.None);
        job.ThrowIfFailed();
    }

    private static void Help(Job job, SemaphoreSlim spareThreads)
    {
        while (job.TryTake(out var index))
            job.Run(index);
        spareThreads.Release();
    }

    private sealed class Job(int count, Action<int> piece, CancellationToken cancellation)
    {
        private int taken = -1;
        private int failedIndex = int.MaxValue;
        private volatile ExceptionDispatchInfo? failure;

        public bool TryTake(out int index)
        {
            index = failure is null ? Interlocked.Increment(ref taken) : count;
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
                lock (this)
                {
                    if (index < failedIndex)
                        (failedIndex, failure) = (index, ExceptionDispatchInfo.Capture(exception));
                }
            }
        }

        public void ThrowIfFailed() => failure?.Throw();
    }
}
