using System.Collections.Concurrent;
using Pipeline.Engine.Cluster;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Standings;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Running;

/// <summary>
/// Runs stages side by side as their inputs finish. The quick stages, which only read and check data, go first. Every
/// stage that they feed may then refuse its inputs, so that bad input is reported before anything long has begun.
/// </summary>
/// <param name="threads">
/// The run's allowance of threads. A running stage holds one, and its <see cref="Numerics.Threading.Workers"/> borrow
/// the spare ones.
/// </param>
/// <param name="cluster">Where long stages go, or null to run them on this machine.</param>
internal sealed class StageScheduler(
    StageExecutor executor,
    SemaphoreSlim threads,
    SlurmCluster? cluster,
    IRunObserver observer,
    CancellationToken cancellation
)
{
    /// <summary>How long an interrupted run waits for a stage that does not heed its cancellation.</summary>
    private static readonly TimeSpan GracePeriod = TimeSpan.FromSeconds(1.5);

    private readonly ConcurrentDictionary<PlannedStage, StageOutcome> outcomes = new();

    /// <summary>A task for each stage that has been scheduled. One thread at a time adds to these.</summary>
    private readonly Dictionary<PlannedStage, Task> tasks = [];

    /// <summary>Returns an outcome for every stage, in the plan's order, even if the run is interrupted.</summary>
    public IReadOnlyList<StageOutcome> Run(IReadOnlyList<PlannedStage> stages)
    {
        ReservePoolThreads();
        var running = Task.Run(() => RunInPhases(stages), CancellationToken.None);
        try
        {
            running.Wait(cancellation);
        }
        catch (OperationCanceledException)
        {
            running.Wait(GracePeriod, CancellationToken.None);
        }

        var wasInterrupted = cancellation.IsCancellationRequested;
        return [.. stages.Select(stage => outcomes.GetValueOrDefault(stage) ?? NeverEnded(stage, wasInterrupted))];
    }

    private static StageOutcome NeverEnded(PlannedStage stage, bool wasInterrupted) =>
        wasInterrupted
            ? StageOutcome.Interrupted(stage)
            : StageOutcome.Skipped(stage, "Another stage refused its job before this one began.");

    /// <summary>
    /// Each running stage blocks a thread of .NET's pool, which adds threads above its minimum only slowly. The minimum
    /// is therefore raised to twice the run's allowance, and two more.
    /// </summary>
    private void ReservePoolThreads()
    {
        var wanted = 2 * threads.CurrentCount + 2;
        ThreadPool.GetMinThreads(out var workerThreads, out var completionPortThreads);
        ThreadPool.SetMinThreads(Math.Max(workerThreads, wanted), completionPortThreads);
    }

    private async Task RunInPhases(IReadOnlyList<PlannedStage> stages)
    {
        var order = new TallyOrder(stages);
        var later = new List<PlannedStage>();
        foreach (var stage in order.Waves[0])
        {
            // A quick stage that needs a long one has to wait for the second phase too.
            if (stage.Kind.Info.IsQuick && stage.Sources.All(tasks.ContainsKey))
                Schedule(stage, order);
            else
                later.Add(stage);
        }

        await Task.WhenAll(tasks.Values);

        var refusals = FindRefusals(later);
        foreach (var refusal in refusals)
            End(refusal);
        if (refusals.Count > 0)
            return;

        await RunAll(later, order);
        foreach (var wave in order.Waves.Skip(1))
            await RunAll(wave, order);
    }

    private Task RunAll(List<PlannedStage> stages, TallyOrder order)
    {
        foreach (var stage in stages)
            Schedule(stage, order);
        return Task.WhenAll(tasks.Values);
    }

    /// <summary>Asks each stage whose inputs are all there whether it accepts them.</summary>
    private List<StageOutcome> FindRefusals(List<PlannedStage> stages)
    {
        var refusals = new List<StageOutcome>();
        foreach (var stage in stages)
        {
            // One group's refusal must stop no other group, so groups are not asked beforehand.
            if (stage.Labels.IsGroup || !stage.Sources.All(IsFinished))
                continue;

            var refusal = executor.Refusal(InputsOf(stage));
            if (refusal is not null)
                refusals.Add(refusal);
        }

        return refusals;
    }

    private void Schedule(PlannedStage stage, TallyOrder order)
    {
        Task[] sources = [.. stage.Sources.Select(source => tasks[source])];
        tasks.Add(stage, RunWhenReady(stage, sources, order));
    }

    private async Task RunWhenReady(PlannedStage stage, Task[] sources, TallyOrder order)
    {
        await Task.WhenAll(sources);
        if (cancellation.IsCancellationRequested)
            return;

        var unmet = stage.Connections.FirstOrDefault(IsUnmet);
        if (unmet is not null)
        {
            End(SkippedFor(unmet.Source, stage));
            return;
        }

        var inputs = InputsOf(stage, order.StandingsFor(stage, ResultOf));
        var runsHere = cluster is null || stage.Kind.Info.IsQuick;
        var outcome = await OnThread(() => runsHere ? executor.Execute(inputs) : executor.SettleWithoutJob(inputs));
        if (outcome is null && cluster is not null)
            outcome = await RunAsJob(inputs, cluster);
        if (outcome is not null)
            End(outcome);
    }

    /// <summary>No thread is held while the job runs. The outcome is null if the run is interrupted.</summary>
    private async Task<StageOutcome?> RunAsJob(StageInputs inputs, SlurmCluster slurm)
    {
        var answer = await slurm.Run(inputs);
        if (answer is null)
            return null;
        return await OnThread(() => executor.CollectJob(inputs, answer));
    }

    /// <summary>Does work on one of the run's threads, or returns null if the run is interrupted first.</summary>
    private async Task<StageOutcome?> OnThread(Func<StageOutcome?> work)
    {
        // Without the forced yield, a free thread would let the work run within the loop that schedules the stages.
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

    private FinishedStage? ResultOf(PlannedStage stage) => outcomes.GetValueOrDefault(stage)?.Finished;

    private bool IsFinished(PlannedStage stage) => ResultOf(stage) is not null;

    private bool IsUnmet(Connection connection) => !IsFinished(connection.Source) && !connection.MayBeMissing;

    /// <summary>The source's reason is handed on, so that a stage that gathers can report the first cause.</summary>
    private StageOutcome SkippedFor(PlannedStage unfinishedSource, PlannedStage stage)
    {
        var skipped = StageOutcome.Skipped(stage, $"It needs '{unfinishedSource.Id}', which did not finish.");
        return skipped with { Reason = outcomes.GetValueOrDefault(unfinishedSource)?.Reason };
    }

    private StageInputs InputsOf(PlannedStage stage, Dictionary<string, Standing>? standings = null) =>
        new(stage, ResultOf, failureOf: source => outcomes[source].Reason) { Standings = standings };

    private void End(StageOutcome outcome)
    {
        outcomes[outcome.Stage] = outcome;
        observer.Ended(outcome);
    }
}
