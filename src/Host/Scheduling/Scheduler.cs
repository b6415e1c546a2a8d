using Pipeline.Engine;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Delimited;

namespace Pipeline.Host.Scheduling;

/// <summary>
/// Runs whichever of a folder's pipelines are due, one after another. All that it remembers is in the store, so a
/// restart loses nothing.
/// </summary>
/// <param name="runFile">Plans and runs a file.</param>
internal sealed class Scheduler(
    string folder,
    Store store,
    TimeProvider time,
    Func<string, CancellationToken, RunResult> runFile,
    Action<string> log
)
{
    private bool isIndexStale = true;

    /// <summary>Considers each file once. Gives the worst exit code of what it ran or could not read.</summary>
    public ExitCode Pass(CancellationToken cancellation)
    {
        Directory.CreateDirectory(store.ScheduleFolder);
        var worst = ExitCode.Done;
        foreach (var file in FilesInTurn())
        {
            if (cancellation.IsCancellationRequested)
                break;

            // Without the lock, another scheduler on this store has the file in hand.
            using var fileLock = FileLock.TryTake(Path.ChangeExtension(PipelineState.PathOf(store, file), ".lock"));
            var exitCode = fileLock is null ? ExitCode.Done : Consider(file, cancellation);
            if (exitCode > worst)
                worst = exitCode;
            RefreshIndex();
        }

        RefreshIndex();
        return cancellation.IsCancellationRequested ? ExitCode.Interrupted : worst;
    }

    private static bool IsYaml(string path) => Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml";

    /// <summary>Other YAML files, however broken, are no concern of the scheduler.</summary>
    private static bool MentionsSchedule(string path)
    {
        if (!File.Exists(path))
            return false;

        var file = LoadedFile.Named(path, Planner.MostInputBytes);
        var text = TextDecoding.Decode(file.Content)?.Text ?? "";
        return text.Contains("schedule", StringComparison.Ordinal);
    }

    /// <summary>A pipeline that has never run is due at once. Null if it has no schedule.</summary>
    private static DateTimeOffset? DueTime(Schedule? schedule, DateTimeOffset? lastStart, DateTimeOffset now)
    {
        if (schedule is null)
            return null;
        return lastStart is null ? now : schedule.After(lastStart.Value);
    }

    private static Notice CannotRunNotice(PipelineState state, Exception fault) =>
        new(state.Name, RunId: null, RunStatus.Failed, [$"The pipeline cannot run: {fault.Message}"]);

    /// <summary>The folder's YAML files, with the one that has waited longest for an attempt first.</summary>
    private List<string> FilesInTurn()
    {
        var present = Directory.EnumerateFiles(folder).Where(IsYaml).Select(Path.GetFullPath);

        // A scheduled file that has been removed is considered too, so that its state stops saying that it is due.
        var remembered = PipelineState
            .All(store)
            .Where(state => state.NextDue is not null && Path.GetDirectoryName(state.File) == folder)
            .Select(state => state.File);
        return present
            .Union(remembered)
            .OrderBy(file => PipelineState.Read(store, file).LastAttempt)
            .ThenBy(file => file)
            .ToList();
    }

    /// <summary>Runs a file if it is due, and otherwise brings its state up to date.</summary>
    private ExitCode Consider(string file, CancellationToken cancellation)
    {
        var state = PipelineState.Read(store, file);
        PipelineHeader? header;
        try
        {
            header = MentionsSchedule(state.File) ? Planner.Header(state.File) : null;
        }
        catch (PipelineException fault)
        {
            ReportUnreadable(state, fault, cancellation);
            return fault.ExitCode;
        }

        var sendsAlerts = header is { Schedule: not null, Alerts.Count: > 0 };
        state = state with { Name = header?.Name ?? state.Name, Webhook = sendsAlerts ? header!.Webhook : null };

        var now = time.GetUtcNow();
        var due = DueTime(header?.Schedule, state.LastStart, now);
        if (due <= now)
            return Run(state, header!, now, cancellation);

        RecordNotDue(state, due);
        return ExitCode.Done;
    }

    /// <summary>Every pass meets the same fault until the file is mended, so it is reported only when new.</summary>
    private void ReportUnreadable(PipelineState state, PipelineException fault, CancellationToken cancellation)
    {
        if (state.Error == fault.Message)
            return;

        Log(state, $"cannot run: {fault.Message}");
        Save(state with { Error = fault.Message, NextDue = null });
        if (state.Webhook is not null)
            Announce(CannotRunNotice(state, fault), state.Webhook, cancellation);
    }

    private void RecordNotDue(PipelineState state, DateTimeOffset? due)
    {
        // An error from a run stays until the next run. One from reading the file, which left it with no due time,
        // goes now that the file is mended. Any error goes once the file is no longer scheduled.
        var keepsError = due is not null && state.NextDue is not null;
        var error = keepsError ? state.Error : null;
        if (state.NextDue != due || state.Error != error)
            Save(state with { NextDue = due, Error = error });
    }

    private ExitCode Run(PipelineState state, PipelineHeader header, DateTimeOffset now, CancellationToken cancellation)
    {
        // The start is saved only once the run has ended, so a run that is cut off is still due after a restart.
        Save(state with { LastAttempt = now, NextDue = now });
        Log(state, $"running {LoadedFile.Show(state.File)}");
        var outcome = Attempt(state with { LastAttempt = now, LastStart = now }, header, cancellation);
        if (outcome is null)
            return ExitCode.Interrupted;

        Save(outcome.State with { NextDue = header.Schedule!.After(now) });
        if (outcome.Notice is not { Alerts.Count: > 0 })
            return outcome.ExitCode;

        // Alerts that did not reach their webhook must not pass for success.
        var isDelivered = Announce(outcome.Notice, header.Webhook, cancellation);
        return !isDelivered && outcome.ExitCode == ExitCode.Done ? ExitCode.StageFailed : outcome.ExitCode;
    }

    /// <summary>Null if the run was interrupted.</summary>
    private Outcome? Attempt(PipelineState state, PipelineHeader header, CancellationToken cancellation)
    {
        try
        {
            var result = runFile(state.File, cancellation);
            var run = result.Manifest;
            Log(state, $"run {run.RunId} {RunWords.Ending(run)}");
            if (result.ExitCode == ExitCode.Interrupted)
                return null;

            LogErrorsAndChanges(state, run);
            var notice = new Notice(state.Name, run.RunId, run.Status, run.Reassessment?.Alerts ?? []);
            return new Outcome(state.After(run, header.Alerts), result.ExitCode, notice);
        }
        catch (Exception fault)
        {
            // Whatever one pipeline does, the others are still due.
            Log(state, $"cannot run: {fault.Message}");
            var exitCode = (fault as PipelineException)?.ExitCode ?? ExitCode.StageFailed;
            var notice = header.Alerts.Count > 0 ? CannotRunNotice(state, fault) : null;
            return new Outcome(state with { Error = fault.Message }, exitCode, notice);
        }
    }

    private void LogErrorsAndChanges(PipelineState state, Manifest run)
    {
        foreach (var error in RunWords.Errors(run))
            Log(state, error);
        foreach (var change in run.Reassessment?.Changes ?? [])
            Log(state, $"changed {change.Summary}");
    }

    /// <summary>Logs the alerts, and posts them to any webhook. False if the webhook did not take them.</summary>
    private bool Announce(Notice notice, Webhook? webhook, CancellationToken cancellation)
    {
        foreach (var alert in notice.Alerts)
            log($"{notice.Pipeline}: ALERT {alert}");
        if (webhook is null)
            return true;

        var failure = WebhookClient.Post(webhook, notice, cancellation);
        if (failure is not null)
            log($"{notice.Pipeline}: the alerts were NOT posted: {failure}");
        return failure is null;
    }

    private void Log(PipelineState state, string message) => log($"{state.Name}: {message}");

    private void Save(PipelineState state)
    {
        state.Write(store);
        isIndexStale = true;
    }

    private void RefreshIndex()
    {
        if (isIndexStale)
            new IndexPage(store).Write(time.GetUtcNow());
        isIndexStale = false;
    }

    /// <summary>How an attempt at a run ended: the state to save, and anything to announce.</summary>
    private sealed record Outcome(PipelineState State, ExitCode ExitCode, Notice? Notice);
}
