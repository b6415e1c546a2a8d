using Pipeline.Engine.Cluster;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Storage;
using Pipeline.Numerics.Threading;

namespace Pipeline.Engine.Running;

/// <param name="IsTrial">Whether the run only fills the cache, and leaves no folder or manifest.</param>
internal sealed record RunOptions(
    int Threads,
    bool UseCache = true,
    bool IsTrial = false,
    SlurmOptions? Slurm = null,
    bool IsScheduled = false
);

/// <param name="ManifestBytes">The manifest as it was sealed and stored.</param>
internal sealed record RunResult(Manifest Manifest, byte[] ManifestBytes, ExitCode ExitCode);

/// <summary>Runs a plan into a store, and leaves a manifest however the run ends.</summary>
internal sealed class Runner(Store store, CodeRecord program, TimeProvider time)
{
    /// <summary>When stages end in different ways, the first of these decides the run's exit code.</summary>
    private static readonly ExitCode[] Precedence = [ExitCode.BadInput, ExitCode.StageFailed, ExitCode.CheckFailed];

    public RunResult Run(Plan plan, RunOptions options, IRunObserver observer, CancellationToken cancellation)
    {
        var started = time.GetUtcNow();
        using var writer = new StoreWriter(store, started) { KeepsRun = !options.IsTrial };
        foreach (
            var file in plan
                .Stages.SelectMany(stage => stage.Files.Values)
                .Prepend(plan.Source)
                .DistinctBy(file => file.Sha256)
        )
            writer.PutObject(file.Sha256, file.Content);
        var opening = ManifestBuilder.Opening(plan, writer.RunId, started, program, options.Threads);
        writer.PutManifest(opening);

        // Not disposed: a stage that ignores an interruption may still hold it.
        var threads = new SemaphoreSlim(options.Threads);
        var executor = new StageExecutor(writer, options.UseCache, new Workers(threads, cancellation), observer);
        IReadOnlyList<StageOutcome> outcomes;
        var cluster = options.Slurm is { } slurm
            ? new SlurmCluster(slurm, writer, Orders(opening, options), observer, cancellation)
            : null;
        using (cluster)
            outcomes = new StageScheduler(executor, threads, cluster, observer, cancellation).Run(plan.Stages);

        var exitCode =
            cancellation.IsCancellationRequested && outcomes.Any(outcome => outcome.Finished is null)
                ? ExitCode.Interrupted
                : Precedence.FirstOrDefault(code => outcomes.Any(outcome => outcome.ExitCode == code));
        var manifest = ManifestBuilder.Closing(opening, outcomes, exitCode, time.GetUtcNow());
        if (cluster is not null)
            manifest = manifest with
            {
                Stages = [.. manifest.Stages.Select(stage => stage with { Jobs = cluster.JobsOf(stage.Id) })],
            };
        if ((plan.Header.Schedule is not null || plan.Header.Alerts.Count > 0) && exitCode != ExitCode.Interrupted)
            manifest = manifest with
            {
                Reassessment = Reassessment.Of(plan, manifest, outcomes, store, options.IsScheduled),
            };
        if (!options.IsTrial)
            manifest = WithReport(manifest, outcomes, writer);
        return new RunResult(manifest, writer.PutManifest(manifest), exitCode);
    }

    private static Func<StageInputs, JobOrder> Orders(Manifest opening, RunOptions options)
    {
        var lineage = new Lineage(opening);
        return inputs =>
        {
            var results = new Dictionary<string, StageResult>();
            Gather(inputs);
            return new JobOrder(
                lineage.CutTo([lineage.Find(inputs.Stage.Id)!]),
                results,
                options.UseCache,
                inputs.Stage.Resources.Cpus ?? 1,
                SealedJson.Blank
            );

            void Gather(StageInputs own)
            {
                foreach (
                    var connection in own.Stage.Connections.Where(connection =>
                        own.Failure(connection) is null
                        && results.TryAdd(connection.Source.Id, own.Source(connection).Result)
                    )
                )
                    Gather(own.Of(connection.Source));
            }
        };
    }

    /// <summary>The report is written first, so that the manifest, and any signature on it, covers the report.</summary>
    private Manifest WithReport(Manifest manifest, IReadOnlyList<StageOutcome> outcomes, StoreWriter writer)
    {
        var report = new Report(
            manifest,
            store,
            outcomes.ToDictionary(outcome => outcome.Stage.Id, outcome => outcome.Finished?.Result.Shown ?? [])
        ).Write();
        try
        {
            writer.PutInRun(Manifest.ReportFile, report);
            return manifest with { ReportSha256 = Hashes.Of(report) };
        }
        catch (PipelineException) when (manifest.Status != RunStatus.Succeeded)
        {
            // The disk may be what failed the run, and the manifest needs the room that is left.
            return manifest;
        }
    }
}
