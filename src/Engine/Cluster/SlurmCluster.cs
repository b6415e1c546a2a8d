using System.Collections.Concurrent;
using System.Diagnostics;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Cluster;

/// <param name="Command">What a node runs, before the order's path.</param>
/// <param name="MostJobs">The cap on jobs that are queued or running.</param>
internal sealed record SlurmOptions(IReadOnlyList<string> Command, int MostJobs);

/// <summary>Sends stage instances to Slurm as they become ready, those of one stage as an array, and watches for their answers in the shared store.</summary>
internal sealed class SlurmCluster : IDisposable
{
    private const int MostAttempts = 3;

    /// <summary>Slurm's default MaxArraySize allows this.</summary>
    private const int LargestArray = 1000;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    /// <summary>How long a network file system may take to show a finished job's answer.</summary>
    private static readonly TimeSpan FileDelay = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(30);

    private readonly SlurmOptions options;
    private readonly StoreWriter writer;
    private readonly Func<StageInputs, JobOrder> order;
    private readonly IRunObserver observer;
    private readonly SlurmCommands slurm;
    private readonly ConcurrentQueue<Ticket> waiting = new();
    private readonly ConcurrentDictionary<string, ConcurrentQueue<string>> jobs = new();
    private readonly List<Ticket> active = [];
    private readonly CancellationTokenSource stopping;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Task watching;
    private TimeSpan nextPoll;
    private TimeSpan lastHeard;
    private int arrays;
    private bool mayHaveStrays;

    public SlurmCluster(
        SlurmOptions options,
        StoreWriter writer,
        Func<StageInputs, JobOrder> order,
        IRunObserver observer,
        CancellationToken cancellation
    )
    {
        (this.options, this.writer, this.order, this.observer) = (options, writer, order, observer);
        slurm = new SlurmCommands($"pipeline-{writer.RunId}");
        stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        watching = Task.Factory.StartNew(
            Watch,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    private string Folder => Path.Combine(writer.Store.RunFolder(writer.RunId), "slurm.jobs");

    /// <summary>Null if the run is interrupted first.</summary>
    public async Task<JobAnswer?> Run(StageInputs inputs)
    {
        var ticket = new Ticket(inputs);
        using var interruption = stopping.Token.Register(() => ticket.Done.TrySetResult(null));
        waiting.Enqueue(ticket);
        return await ticket.Done.Task;
    }

    /// <summary>The id of every attempt at an instance.</summary>
    public string[] JobsOf(string stageId) => [.. jobs.GetValueOrDefault(stageId) ?? []];

    /// <summary>Cancels whatever is left on the cluster.</summary>
    public void Dispose()
    {
        stopping.Cancel();
        watching.Wait();
        if ((active.Count > 0 || mayHaveStrays) && slurm.Cancel() is { } fault)
            observer.Say($"scancel failed ({fault}). Cancel the jobs with: scancel --name=pipeline-{writer.RunId}");
        stopping.Dispose();
    }

    private void Watch()
    {
        while (!stopping.Token.WaitHandle.WaitOne(Tick))
        {
            try
            {
                Collect();
                if (active.Count > 0 && clock.Elapsed >= nextPoll)
                    Poll();
                Submit();
            }
            catch (Exception fault)
            {
                // Nobody else would answer those who wait.
                mayHaveStrays = true;
                foreach (var ticket in active.ToList().Concat(Take(int.MaxValue)))
                    Fail(ticket, fault.Message);
            }
        }
    }

    private List<Ticket> Take(int most)
    {
        var taken = new List<Ticket>();
        while (taken.Count < most && waiting.TryDequeue(out var ticket))
            taken.Add(ticket);
        return taken;
    }

    private void Submit()
    {
        var taken = Take(options.MostJobs - active.Count);
        active.AddRange(taken);
        foreach (
            var array in taken
                .GroupBy(ticket => ticket.Stage.Name)
                .SelectMany(same => same.Chunk(LargestArray))
                .TakeWhile(_ => !stopping.IsCancellationRequested)
        )
        {
            var prefix = Path.Combine(Folder, $"{++arrays}-");
            foreach (var (task, ticket) in array.Index())
                writer.Place(
                    ticket.Order = $"{prefix}{task}.order",
                    SealedJson.Seal(order(ticket.Inputs), StoredJson.Default.JobOrder)
                );

            var script =
                $"#!/bin/sh\nexec {string.Join(' ', options.Command.Append(prefix).Select(SlurmCommands.Quoted))}\"$SLURM_ARRAY_TASK_ID\".order "
                + $">{SlurmCommands.Quoted(Folder)}/\"$SLURM_ARRAY_JOB_ID\"_\"$SLURM_ARRAY_TASK_ID\".log 2>&1\n";
            var (id, fault) = slurm.Submit(script, array.Length, array[0].Stage.Resources, Folder);

            // A submission that timed out may have been accepted all the same.
            mayHaveStrays |= fault is not null;
            foreach (var (task, ticket) in array.Index())
            {
                (ticket.Job, ticket.EndedAt) = ($"{id}_{task}", null);
                if (fault is null)
                    jobs.GetOrAdd(ticket.Stage.Id, _ => []).Enqueue(ticket.Job);
                else
                    Retry(
                        ticket,
                        $"sbatch refused it ({fault})",
                        "Check the stage's 'resources' against the cluster's limits, or lower --max-jobs."
                    );
            }

            (nextPoll, lastHeard) = (
                clock.Elapsed + TimeSpan.FromSeconds(1),
                fault is null ? clock.Elapsed : lastHeard
            );
            if (fault is not null)
                stopping.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(2));
        }
    }

    /// <summary>Listing the folder also makes a network file system look again.</summary>
    private void Collect()
    {
        var answers = active.Count == 0 ? [] : Directory.EnumerateFiles(Folder, "*.answer").ToHashSet();
        foreach (var ticket in active.Where(ticket => answers.Contains(Job.AnswerPath(ticket.Order))).ToList())
        {
            if (SealedJson.Read(Job.AnswerPath(ticket.Order), StoredJson.Default.JobAnswer) is { } answer)
                Finish(ticket, answer);
        }
    }

    /// <summary>Asks ever less often, to spare the controller.</summary>
    private void Poll()
    {
        var (tasks, fault) = slurm.States();
        nextPoll = clock.Elapsed + TimeSpan.FromSeconds(Math.Clamp(clock.Elapsed.TotalSeconds / 20, 1, 30));
        if (fault is not null)
        {
            observer.Say(
                clock.Elapsed - lastHeard < LongestSilence
                    ? $"squeue failed ({fault}). The jobs go on, and it will be asked again."
                    : throw new IOException(
                        $"squeue has failed for {LongestSilence.TotalMinutes} minutes ({fault}). Run again when Slurm is back: finished work will be reused."
                    )
            );
            return;
        }

        lastHeard = clock.Elapsed;
        Collect();
        foreach (var ticket in active.ToList())
            Judge(ticket, tasks.GetValueOrDefault(ticket.Job, ("FORGOTTEN", "")));
    }

    private void Judge(Ticket ticket, (string State, string Reason) task)
    {
        var log = $"Its log is {LoadedFile.Show(Path.Combine(Folder, $"{ticket.Job}.log"))}.";
        switch (task.State)
        {
            case "TIMEOUT" or "DEADLINE":
                Fail(ticket, $"job {ticket.Job} ran out of time. Raise 'minutes' in the stage's 'resources'.");
                break;
            case "OUT_OF_MEMORY":
                Fail(ticket, $"job {ticket.Job} ran out of memory. Raise 'memory_mb' in the stage's 'resources'.");
                break;
            case "CANCELLED" or "FAILED" or "NODE_FAIL" or "BOOT_FAIL" or "PREEMPTED":
                Retry(
                    ticket,
                    $"job {ticket.Job} ended as {task.State}",
                    $"Check that the nodes see the program and the store. {log}"
                );
                break;
            case "COMPLETED" or "FORGOTTEN" when clock.Elapsed - (ticket.EndedAt ??= clock.Elapsed) > FileDelay:
                Retry(
                    ticket,
                    $"job {ticket.Job} left no answer",
                    $"The store must be on a file system that the nodes share. {log}"
                );
                break;
            default:
                observer.Progress(
                    ticket.Stage.Id,
                    0,
                    $"job {ticket.Job} is {task.State.ToLowerInvariant()}{(task.Reason is "" or "None" ? "" : $" ({task.Reason})")}"
                );
                break;
        }
    }

    private void Retry(Ticket ticket, string what, string remedy)
    {
        if (++ticket.Failures >= MostAttempts)
        {
            Fail(ticket, $"{what}, at the last of {MostAttempts} attempts. {remedy}");
            return;
        }

        observer.Say($"{ticket.Stage.Id}: {what}, and is sent again.");
        active.Remove(ticket);
        waiting.Enqueue(ticket);
    }

    private void Fail(Ticket ticket, string message) =>
        Finish(ticket, JobAnswer.Failure($"{ticket.Stage.At}: stage '{ticket.Stage.Id}'", message));

    private void Finish(Ticket ticket, JobAnswer answer)
    {
        active.Remove(ticket);
        ticket.Done.TrySetResult(answer);
    }

    private sealed class Ticket(StageInputs inputs)
    {
        public StageInputs Inputs => inputs;

        public PlannedStage Stage => inputs.Stage;

        public TaskCompletionSource<JobAnswer?> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public string Order { get; set; } = "";

        public string Job { get; set; } = "";

        public int Failures { get; set; }

        public TimeSpan? EndedAt { get; set; }
    }
}
