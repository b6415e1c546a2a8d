using Pipeline.Engine;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Delimited;

namespace Pipeline.Host.Scheduling;

/// <summary>Runs whichever of a folder's pipelines are due, one after another. All that it remembers is in the store, so a restart loses nothing.</summary>
/// <param name="run">Plans and runs a file.</param>
internal sealed class Scheduler(
    string folder,
    Store store,
    TimeProvider time,
    Func<string, CancellationToken, RunResult> run,
    Action<string> log
)
{
    private bool isIndexStale = true;

    /// <summary>One pass. Gives the worst exit code of what it ran or could not read.</summary>
    public ExitCode Pass(CancellationToken cancellation)
    {
        Directory.CreateDirectory(store.ScheduleFolder);
        var files = Directory
            .EnumerateFiles(folder)
            .Where(path => Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml")
            .Select(Path.GetFullPath)
            .Union(
                PipelineState
                    .All(store)
                    .Where(state => state.NextDue is not null && Path.GetDirectoryName(state.File) == folder)
                    .Select(state => state.File)
            );
        var worst = ExitCode.Done;
        foreach (
            var file in files
                .OrderBy(file => (PipelineState.Read(store, file).LastAttempt, file))
                .ToList()
                .TakeWhile(_ => !cancellation.IsCancellationRequested)
        )
        {
            // Another scheduler on this store may have it in hand.
            using var held = FileLock.TryTake(Path.ChangeExtension(PipelineState.PathOf(store, file), ".lock"));
            worst = (ExitCode)
                Math.Max(
                    (int)worst,
                    (int)(held is null ? ExitCode.Done : Consider(PipelineState.Read(store, file), cancellation))
                );
            RefreshIndex();
        }

        RefreshIndex();
        return cancellation.IsCancellationRequested ? ExitCode.Interrupted : worst;
    }

    /// <summary>Other YAML files, however broken, are no concern of the scheduler.</summary>
    private static bool HasSchedule(string path) =>
        File.Exists(path)
        && TextDecoding
            .Decode(LoadedFile.Named(path, Planner.MostInputBytes).Content)
            ?.Text.Contains("schedule", StringComparison.Ordinal) == true;

    private static Notice CannotRun(PipelineState state, Exception fault) =>
        new(state.Name, null, RunStatus.Failed, [$"The pipeline cannot run: {fault.Message}"]);

    private void RefreshIndex()
    {
        if (isIndexStale)
            new IndexPage(store).Write(time.GetUtcNow());
        isIndexStale = false;
    }

    private ExitCode Consider(PipelineState state, CancellationToken cancellation)
    {
        PipelineHeader? header;
        try
        {
            header = HasSchedule(state.File) ? Planner.Header(state.File) : null;
        }
        catch (PipelineException fault)
        {
            if (state.Error == fault.Message)
                return fault.ExitCode;
            Save(Unrunnable(state, fault.Message));
            if (state.Webhook is not null)
                Announce(CannotRun(state, fault), state.Webhook, cancellation);
            return fault.ExitCode;
        }

        var now = time.GetUtcNow();
        var due =
            header?.Schedule is not { } schedule ? null
            : state.LastStart is { } last ? schedule.After(last)
            : now;
        state = state with
        {
            Name = header?.Name ?? state.Name,
            Webhook = header is { Schedule: not null, Alerts.Count: > 0 } ? header.Webhook : null,
        };
        if (due <= now)
            return Run(state, header!, now, cancellation);

        // An error from a run stays until the next. One from reading the file goes when the file is mended, as does any once it is unscheduled.
        var error = due is null || state.NextDue is null ? null : state.Error;
        if (state.NextDue != due || state.Error != error)
            Save(state with { NextDue = due, Error = error });
        return ExitCode.Done;
    }

    private ExitCode Run(PipelineState state, PipelineHeader header, DateTimeOffset now, CancellationToken cancellation)
    {
        Save(state with { LastAttempt = now, NextDue = now });
        state = state with { LastAttempt = now, LastStart = now };
        log($"{state.Name}: running {LoadedFile.Show(state.File)}");
        Notice? notice;
        ExitCode code;
        try
        {
            (var manifest, _, code) = run(state.File, cancellation);
            log($"{state.Name}: run {manifest.RunId} {RunWords.Ending(manifest)}");
            if (code == ExitCode.Interrupted)
                return code;
            foreach (
                var line in manifest
                    .Stages.Where(stage => stage.Status == StageStatus.Failed)
                    .SelectMany(stage => stage.Errors)
                    .Concat(manifest.Reassessment?.Changes.Select(change => $"changed {change.Summary}") ?? [])
            )
                log($"{state.Name}: {line}");
            (state, notice) = (
                state.After(manifest, header.Alerts),
                new Notice(state.Name, manifest.RunId, manifest.Status, manifest.Reassessment?.Alerts ?? [])
            );
        }
        catch (Exception fault)
        {
            // Whatever one pipeline does, the others are still due.
            (state, code) = (
                Unrunnable(state, fault.Message),
                (fault as PipelineException)?.ExitCode ?? ExitCode.StageFailed
            );
            notice = header.Alerts.Count > 0 ? CannotRun(state, fault) : null;
        }

        Save(state with { NextDue = header.Schedule!.After(now) });
        var isLost = notice is { Alerts.Count: > 0 } && !Announce(notice, header.Webhook, cancellation);
        return isLost && code == ExitCode.Done ? ExitCode.StageFailed : code;
    }

    /// <summary>False if a webhook did not take the alerts.</summary>
    private bool Announce(Notice notice, Webhook? webhook, CancellationToken cancellation)
    {
        foreach (var alert in notice.Alerts)
            log($"{notice.Pipeline}: ALERT {alert}");
        var failure = webhook is null ? null : WebhookClient.Post(webhook, notice, cancellation);
        if (failure is not null)
            log($"{notice.Pipeline}: the alerts were NOT posted: {failure}");
        return failure is null;
    }

    private PipelineState Unrunnable(PipelineState state, string error)
    {
        log($"{state.Name}: cannot run: {error}");
        return state with { Error = error, NextDue = null };
    }

    private void Save(PipelineState state)
    {
        state.Write(store);
        isIndexStale = true;
    }
}
