using Pipeline.Engine.Planning;
using Pipeline.Engine.Reassessing;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Scheduling;

/// <summary>
/// Takes each pipeline's notices to its webhook, in order, and keeps them in its state until they are accepted. A
/// notice is saved before it is posted, so a crash may repeat a post but never loses one.
/// </summary>
/// <param name="save">Writes a state to the store.</param>
internal sealed class Courier(TimeProvider time, Action<PipelineState> save, Action<PipelineState, string> log)
{
    // A scheduler that keeps running passes every few seconds, which is too often to call a server that is down.
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);

    /// <summary>By pipeline file. These are not saved, so a scheduler that has just started tries at once.</summary>
    private readonly Dictionary<string, Pause> pauses = [];

    /// <summary>Logs a notice's alerts, and gives the state with the notice waiting for any webhook.</summary>
    public PipelineState Accept(PipelineState state, Notice? notice)
    {
        if (notice is not { Alerts.Count: > 0 })
            return state;

        foreach (var alert in notice.Alerts)
            log(state, $"ALERT {alert}");
        if (state.Webhook is null)
            return state;

        pauses.Remove(state.File);
        if (state.Outbox is null)
            return state with { Outbox = Outbox.Of(state.Webhook, notice) };

        var outbox = state.Outbox.With(notice);
        if (outbox.Dropped > state.Outbox.Dropped)
            log(state, $"the oldest alerts will NEVER be posted, since only {Outbox.MostNotices} posts can wait.");
        return state with { Outbox = outbox with { Failure = null } };
    }

    /// <summary>Waiting notices follow an edit to the file's webhook, and are given up if it is taken out.</summary>
    /// <param name="header">Null if the file is gone or no longer scheduled. They then keep their address.</param>
    public PipelineState Readdress(PipelineState state, PipelineHeader? header)
    {
        if (state.Outbox is null || header is null)
            return state;
        if (header.Webhook is not null)
            return state with { Outbox = state.Outbox with { Webhook = header.Webhook } };

        var alerts = Words.Count(state.Outbox.CountAlerts(), "waiting alert");
        log(state, $"{alerts} will NEVER be posted, since the file no longer has a 'webhook'.");
        return state with { Outbox = null };
    }

    /// <summary>Posts whatever is waiting, until the webhook fails. False if any notice still waits.</summary>
    public bool Deliver(PipelineState state, CancellationToken cancellation)
    {
        var isPaused = pauses.GetValueOrDefault(state.File)?.Until > time.GetUtcNow();
        if (state.Outbox is null || isPaused)
            return state.Outbox is null;

        Refusal? lastRefusal = null;
        foreach (var notice in state.Outbox.Notices.TakeWhile(_ => !cancellation.IsCancellationRequested))
        {
            var refusal = Post(notice, state.Outbox!, cancellation);
            if (refusal is null)
            {
                state = RecordAcceptance(state, notice);
                continue;
            }

            // A notice that is refused for its size, say, may never be taken, and must not hold back the later ones.
            lastRefusal = refusal;
            if (!refusal.ConcernsContent)
                break;
        }

        if (lastRefusal is not null)
            RecordFailure(state, lastRefusal.Message);
        return state.Outbox is null;
    }

    /// <summary>Once a webhook has failed, a pass tries it only once, so as not to hold up other pipelines.</summary>
    private static Refusal? Post(Notice notice, Outbox outbox, CancellationToken cancellation)
    {
        var webhook = outbox.Failure is null ? outbox.Webhook : outbox.Webhook with { Retries = 0 };
        return WebhookClient.Post(webhook, notice, cancellation);
    }

    private PipelineState RecordAcceptance(PipelineState state, Notice notice)
    {
        log(state, $"posted {Words.Count(notice.Alerts.Count, "alert")}.");
        pauses.Remove(state.File);
        var delivered = state with { Outbox = state.Outbox!.Without(notice) };
        save(delivered);
        return delivered;
    }

    private void RecordFailure(PipelineState state, string failure)
    {
        log(state, $"the alerts were NOT posted: {failure} They are kept, and a later pass will try again.");
        save(state with { Outbox = state.Outbox! with { Failure = failure } });

        var last = pauses.GetValueOrDefault(state.File);
        var length = last is null ? FirstPause : 2 * last.Length;
        if (length > LongestPause)
            length = LongestPause;
        pauses[state.File] = new Pause(length, Until: time.GetUtcNow() + length);
    }

    /// <summary>A wait before a webhook is tried again.</summary>
    private sealed record Pause(TimeSpan Length, DateTimeOffset Until);
}
