using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reassessing;

namespace Pipeline.Host.Scheduling;

/// <summary>A pipeline's alerts, as the JSON that a webhook receives.</summary>
/// <param name="RunId">Null if the pipeline could not run at all.</param>
internal sealed record Notice(string Pipeline, string? RunId, RunStatus Status, IReadOnlyList<string> Alerts)
{
    /// <summary>What chat services show.</summary>
    public string Text
    {
        get
        {
            var alerts = string.Join('\n', Alerts.Take(Reassessment.MostListed));
            return EscapeForChat($"{Pipeline}: {alerts}");
        }
    }

    /// <summary>Chat services read these as markup, with which a name could summon a whole channel.</summary>
    private static string EscapeForChat(string text) =>
        text.Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal);
}
