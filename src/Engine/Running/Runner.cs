using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;
using Pipeline.Numerics.Threading;

namespace Pipeline.Engine.Running;

internal sealed record RunOptions(int Threads, bool UseCache = true);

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
        using var writer = new StoreWriter(store, started);
        foreach (var file in plan.Stages.SelectMany(stage => stage.Files.Values).Prepend(plan.Source).DistinctBy(file => file.Sha256))
            writer.PutObject(file.Sha256, file.Content);
        var opening = ManifestBuilder.Opening(plan, writer.RunId, started, program, options.Threads);
        writer.PutManifest(opening);

        // Not disposed: a stage that ignores an interruption may still hold it.
        var threads = new SemaphoreSlim(options.Threads);
        var executor = new StageExecutor(writer, options.UseCache, new Workers(threads, cancellation), observer);
        var outcomes = new StageScheduler(executor, threads, observer, cancellation).Run(plan.Stages);

        var exitCode = cancellation.IsCancellationRequested && outcomes.Any(outcome => outcome.Finished is null)
            ? ExitCode.Interrupted
            : Precedence.FirstOrDefault(code => outcomes.Any(outcome => outcome.ExitCode == code));
        var manifest = ManifestBuilder.Closing(opening, outcomes, exitCode, time.GetUtcNow());
        return new RunResult(manifest, writer.PutManifest(manifest), exitCode);
    }
}
