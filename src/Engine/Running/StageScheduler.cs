using System.Collections.Concurrent;
using Pipeline.Engine.Cluster;
using Pipeline.Engine.Planning;

namespace Pipeline.Engine.Running;

/// <summary>
/// Runs stages side by side as their inputs finish. Stages that only read and check data go first, and every stage
/// that they feed may then refuse its job, so that bad input is reported before anything long has begun.
/// </summary>
/// <param name="threads">A running stage holds one. Its <see cref="Numerics.Threading.Workers"/> borrow the spare ones.</param>
/// <param name="cluster">Where long stages go, if not to this machine.</param>
internal sealed class StageScheduler(
    StageExecutor executor,
    SemaphoreSlim threads,
    SlurmCluster? cluster,
    IRunObserver observer,
    CancellationToken cancellation
)
{
    /// <summary>How long an interrupted run waits for a stage that does not heed its cancellation.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);

    private readonly ConcurrentDictionary<PlannedStage, StageOutcome> outcomes = new();
    private readonly Dictionary<PlannedStage, Task> tasks = [];

    public IReadOnlyList<StageOutcome> Run(IReadOnlyList<PlannedStage> stages)
    {
        // Each running stage blocks a thread of the pool, which would otherwise add more only slowly.
        ThreadPool.GetMinThreads(out var least, out var forFiles);
        ThreadPool.SetMinThreads(Math.Max(least, 2 * threads.CurrentCount + 2), forFiles);
        var all = Task.Run(() => RunInPhases(stages), CancellationToken.None);
        try
        {
            all.Wait(cancellation);
        }
        catch (OperationCanceledException)
        {
            all.Wait(Grace, CancellationToken.None);
        }

        var reason = cancellation.IsCancellationRequested
            ? "The run was interrupted."
            : "Another stage refused its job before this one began.";
        return [.. stages.Select(stage => outcomes.GetValueOrDefault(stage) ?? StageOutcome.Skipped(stage, reason))];
    }

    /// <summary>A group's refusal stops no other, so groups are not asked beforehand.</summary>
    private async Task RunInPhases(IReadOnlyList<PlannedStage> stages)
    {
        await RunAll(stages.Where(stage => stage.Kind.Info.IsQuick && stage.Sources.All(tasks.ContainsKey)));

        var rest = stages.Where(stage => !tasks.ContainsKey(stage)).ToList();
        var refusals = rest.Where(stage => !stage.Labels.IsGroup && stage.Sources.All(IsFinished))
            .Select(stage => executor.Check(Inputs(stage)))
            .OfType<StageOutcome>()
            .ToList();
        refusals.ForEach(End);
        if (refusals.Count == 0)
            await RunAll(rest);
    }

    private Task RunAll(IEnumerable<PlannedStage> stages)
    {
        foreach (var stage in stages)
            tasks.Add(stage, RunWhenReady(stage, [.. stage.Sources.Select(source => tasks[source])]));
        return Task.WhenAll(tasks.Values);
    }

    private async Task RunWhenReady(PlannedStage stage, Task[] sources)
    {
        await Task.WhenAll(sources);
        if (cancellation.IsCancellationRequested)
            return;
        if (
            stage
                .Connections.FirstOrDefault(connection => !IsFinished(connection.Source) && !connection.MayBeMissing)
                ?.Source is
            { } missing
        )
        {
            End(
                StageOutcome.Skipped(stage, $"It needs '{missing.Id}', which did not finish.") with
                {
                    Reason = outcomes.GetValueOrDefault(missing)?.Reason,
                }
            );
            return;
        }

        var inputs = Inputs(stage);
        var outcome =
            cluster is null || stage.Kind.Info.IsQuick
                ? await OnThread(() => executor.Execute(inputs))
                : await OnThread(() => executor.Settle(inputs));
        if (outcome is null && cluster is not null && await cluster.Run(inputs) is { } answer)
            outcome = await OnThread(() => executor.Collect(inputs, answer));
        if (outcome is not null)
            End(outcome);
    }

    private async Task<StageOutcome?> OnThread(Func<StageOutcome?> work)
    {
        await threads.WaitAsync(CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            return cancellation.IsCancellationRequested ? null : work();
        }
        finally
        {
            threads.Release();
        }
    }

    private bool IsFinished(PlannedStage stage) => outcomes.GetValueOrDefault(stage)?.Finished is not null;

    private StageInputs Inputs(PlannedStage stage) =>
        new(stage, source => outcomes[source].Finished, source => outcomes[source].Reason);

    private void End(StageOutcome outcome)
    {
        outcomes[outcome.Stage] = outcome;
        observer.Ended(outcome);
    }
}
