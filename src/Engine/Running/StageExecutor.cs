using System.Diagnostics;
using System.Text;
using Pipeline.Engine.Cluster;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Columnar;
using Pipeline.Formats.Drawing;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Running;

/// <summary>Gets one stage's result into the run's folder, from the cache or by running it.</summary>
internal sealed class StageExecutor(StoreWriter writer, bool useCache, Workers workers, IRunObserver observer)
{
    public StageOutcome Execute(StageInputs inputs)
    {
        var clock = Stopwatch.StartNew();
        KeyRecord? key = null;
        var outcome = Attempt(inputs, () => ReuseOrRun(inputs, (key = inputs.Key).Hash));
        return outcome! with { Key = key, Seconds = clock.Elapsed.TotalSeconds };
    }

    /// <summary>The outcome of a stage that is cached or refuses its job. Null if it must be computed.</summary>
    public StageOutcome? Settle(StageInputs inputs) =>
        Attempt(inputs, () =>
            useCache && Reuse(inputs, inputs.Key.Hash) is { } cached ? cached with { Key = inputs.Key } : null
        ) ?? Check(inputs);

    /// <summary>The outcome of a stage that a cluster's node computed.</summary>
    public StageOutcome Collect(StageInputs inputs, JobAnswer answer) => Attempt(inputs, () => answer switch
            {
                { Refusal.Count: > 0 } => throw new InputException(answer.Refusal),
                { Problems.Count: > 0 } => throw new PipelineException(answer.Problems, answer.ExitCode),
                _ => (Reuse(inputs, inputs.Key.Hash) ?? ReuseOrRun(inputs, inputs.Key.Hash)) with
                {
                    Status = StageStatus.Ran,
                },
            })! with { Key = inputs.Key, Seconds = answer.Seconds };

    /// <summary>The failure of a stage that refuses its job, or null if it may go on.</summary>
    public StageOutcome? Check(StageInputs inputs) => Attempt(inputs, () =>
        {
            if (!useCache || writer.Store.ReadCache(inputs.Key.Hash) is null)
                inputs.Stage.Kind.Stage.CheckUntyped(inputs.Stage.Settings, inputs);
            return null;
        });

    private StageOutcome? Attempt(StageInputs inputs, Func<StageOutcome?> work)
    {
        try
        {
            return work();
        }
        catch (Exception) when (workers.Cancellation.IsCancellationRequested)
        {
            return StageOutcome.Skipped(inputs.Stage, "The run was interrupted.");
        }
        catch (Exception fault)
        {
            var failed = StageOutcome.Failed(inputs.Stage, new StageMessages(inputs).Explain(fault)) with
            {
                Fault = fault,
            };
            return StageMessages.IsPluginFault(fault)
                ? failed with
                {
                    Errors = [.. failed.Errors, .. SaveTrace(inputs, fault)],
                }
                : failed;
        }
    }

    private string[] SaveTrace(StageInputs inputs, Exception fault)
    {
        var path = $"{StoredNames.Folder(inputs.Stage.Id)}/error.txt";
        try
        {
            writer.PutInRun(path, Encoding.UTF8.GetBytes(fault + "\n"));
            return [$"The details that they need are in the run's {path}."];
        }
        catch (PipelineException unsaved)
        {
            return [unsaved.Message];
        }
    }

    private StageOutcome ReuseOrRun(StageInputs inputs, string key)
    {
        if (useCache && Reuse(inputs, key) is { } cached)
            return cached;

        var id = inputs.Stage.Id;
        using var held = writer.LockKey(
            key,
            () => observer.Progress(id, 0, "waiting for another run that is computing the same"),
            workers.Cancellation
        );
        if (useCache && Reuse(inputs, key) is { } madeMeanwhile)
            return madeMeanwhile;

        var files = new Dictionary<string, byte[]>();
        var result = new StageContext(inputs, workers, (share, activity) => observer.Progress(id, share, activity)).Run(
            table => Keep(ParquetTableWriter.Write(table)),
            figure => Keep(FigureSvg.Write(figure))
        );
        foreach (var (hash, bytes) in files)
            writer.PutObject(hash, bytes);
        writer.PutCache(key, result);
        return Publish(inputs, result, files, StageStatus.Ran);

        string Keep(byte[] bytes)
        {
            var hash = Hashes.Of(bytes);
            files[hash] = bytes;
            return hash;
        }
    }

    /// <summary>A damaged object counts as absent, so the stage runs again and mends it.</summary>
    private StageOutcome? Reuse(StageInputs inputs, string key)
    {
        if (writer.Store.ReadCache(key) is not { } result)
            return null;

        var files = new Dictionary<string, byte[]>();
        foreach (var hash in result.Objects)
        {
            if (writer.Store.ReadObject(hash) is not { } bytes)
                return null;
            files[hash] = bytes;
        }

        return Publish(inputs, result, files, StageStatus.Cached);
    }

    private StageOutcome Publish(
        StageInputs inputs,
        StageResult result,
        Dictionary<string, byte[]> files,
        StageStatus status
    )
    {
        foreach (var table in result.Tables)
            writer.PutInRun(ManifestBuilder.ArtifactPath(inputs.Stage, table.Name), files[table.Sha256]);
        foreach (var figure in result.Figures)
            writer.PutInRun(ManifestBuilder.FigurePath(inputs.Stage, figure.Name), files[figure.Sha256]);
        return new StageOutcome(inputs.Stage, status)
        {
            Finished = new FinishedStage(inputs.Stage, result, table => writer.Store.ReadTable(table.Sha256)),
            Findings = [.. result.Findings.Select(new StageMessages(inputs).Record)],
            ExitCode = result.Findings.Any(finding => finding.Severity == Severity.Failure)
                ? ExitCode.CheckFailed
                : ExitCode.Done,
        };
    }
}
