using Pipeline.Engine.Reassessing;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Scheduling;

/// <summary>A notice as the JSON that a webhook receives. docs/scale.md lists its members.</summary>
internal static class NoticeJson
{
    public static byte[] Of(Notice notice) =>
        Screen.ToJson(
            new
            {
                notice.Pipeline,
                notice.RunId,
                notice.Status,
                notice.Alerts,
                Text = TextForChat(notice),
                notice.Raised,
                notice.Standing,
                notice.Stages,
                notice.MoreStages,
            }
        );

    private static string TextForChat(Notice notice)
    {
        var lines = notice.Alerts.Take(Reassessment.MostListed).ToList();
        var unlisted = notice.Alerts.Count - lines.Count;
        if (unlisted > 0)
            lines.Add($"The run's report has {Words.Count(unlisted, "more alert")}.");
        return EscapeForChat($"{notice.Pipeline}: {string.Join('\n', lines)}");
    }

    /// <summary>Chat services read these as markup, with which a name could summon a whole channel.</summary>
    private static string EscapeForChat(string text) =>
        text.Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal);
}
