namespace Pipeline.Engine.Reassessing;

/// <summary>The notices of one pipeline that its webhook has yet to accept. There is always at least one.</summary>
/// <param name="Webhook">Where they are to go. It names a variable, and holds no URL.</param>
/// <param name="Notices">Oldest first, which is the order in which they are posted.</param>
/// <param name="Dropped">How many older ones were given up to make room.</param>
/// <param name="Failure">Why the last attempt to post failed. Null if none has been made.</param>
internal sealed record Outbox(Webhook Webhook, IReadOnlyList<Notice> Notices, int Dropped, string? Failure)
{
    /// <summary>Two years of weekly runs, or three months of daily ones.</summary>
    public const int MostNotices = 100;

    public static Outbox Of(Webhook webhook, Notice notice) => new(webhook, [notice], Dropped: 0, Failure: null);

    /// <summary>With one more notice. If it is full, the oldest is dropped.</summary>
    public Outbox With(Notice notice) =>
        this with
        {
            Notices = [.. Notices.TakeLast(MostNotices - 1), notice],
            Dropped = Notices.Count < MostNotices ? Dropped : Dropped + 1,
        };

    /// <summary>What is left once a notice has been accepted. Null if nothing is.</summary>
    public Outbox? Without(Notice accepted)
    {
        var waiting = Notices.Where(notice => !ReferenceEquals(notice, accepted)).ToList();
        return waiting.Count > 0 ? this with { Notices = waiting } : null;
    }

    public int CountAlerts() => Notices.Sum(notice => notice.Alerts.Count);
}
