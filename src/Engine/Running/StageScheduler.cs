using System.Collections.Concurrent;
using Pipeline.Engine.Planning;

namespace Pipeline.Engine.Running;

/// <summary>
/// Runs stages side by side as their inputs finish. Stages that only read and check data go first, and every stage
/// that they feed may then refuse its job, so that bad input is reported before anything long has begun.
/// </summary>
/// <param name="threads">A running stage holds one. Its <see cref="Numerics.Threading.Workers"/> borrow the spare ones.</param>
internal sealed class StageScheduler(StageExecutor executor, SemaphoreSlim threads, IRunObserver observer, CancellationToken cancellation)
{
    /// <summary>How long an interrupted run waits for a stage that does not heed its cancellation.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);

    private readonly ConcurrentDictionary<PlannedStage, StageOutcome> outcomes = new();
    private readonly Dictionary<PlannedStage, Task> tasks = [];

    public IReadOnlyList<StageOutcome> Run(IReadOnlyList<PlannedStage> stages)
    {
        var all = Task.Run(() => RunInPhases(stages), CancellationToken.None);
        try
        {
            all.Wait(cancellation);
        }
        catch (OperationCanceledException)
        {
            all.Wait(Grace, CancellationToken.None);
        }

        var reason = cancellation.IsCancellationRequested ? "The run was interrupted." : "Another stage refused its job before this one began.";
        return [.. stages.Select(stage => outcomes.GetValueOrDefault(stage) ?? StageOutcome.Skipped(stage, reason))];
    }

    private async Task RunInPhases(IReadOnlyList<PlannedStage> stages)
    {
        await RunAll(stages.Where(stage => stage.Kind.Info.IsQuick && stage.Sources.All(tasks.ContainsKey)));

        var rest = stages.Where(stage => !tasks.ContainsKey(stage)).ToList();
        var refusals = rest.Where(IsReady).Select(stage => executor.Check(Inputs(stage))).OfType<StageOutcome>().ToList();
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
        if (stage.Sources.FirstOrDefault(source => !IsFinished(source)) is { } missing)
        {
            End(StageOutcome.Skipped(stage, $"It needs '{missing.Id}', which did not finish."));
            return;
        }

        await threads.WaitAsync(CancellationToken.None);
        try
        {
            if (!cancellation.IsCancellationRequested)
                End(await Task.Factory.StartNew(() => executor.Execute(Inputs(stage)), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        }
        finally
        {
            threads.Release();
        }
    }

    private bool IsFinished(PlannedStage stage) => outcomes.GetValueOrDefault(stage)?.Finished is not null;

    private bool IsReady(PlannedStage stage) => stage.Sources.All(IsFinished);

    private StageInputs Inputs(PlannedStage stage) => new(stage, source => outcomes[source].Finished!);

    private void End(StageOutcome outcome)
    {
        outcomes[outcome.Stage] = outcome;
        observer.Ended(outcome);
    }
}
