using System.ComponentModel;
using Cronos;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Text;
using TimeZoneConverter;

namespace Pipeline.Engine.Reassessing;

internal sealed record Schedule : ICheckedSettings
{
    [Description("Minute, hour, day, month and weekday, such as '30 6 * * MON'.")]
    public required string Cron { get; init; }

    [Description("The zone whose clocks those are, such as America/Anchorage.")]
    public string Timezone { get; init; } = "UTC";

    /// <summary>A time that the clocks skip is due as they change, and one that they repeat is due once.</summary>
    public DateTimeOffset? After(DateTimeOffset time) =>
        CronExpression.Parse(Cron).GetNextOccurrence(time, TZConvert.GetTimeZoneInfo(Timezone));

    public IEnumerable<SettingProblem> Check()
    {
        if (!CronExpression.TryParse(Cron, out var parsed) || parsed.GetNextOccurrence(DateTime.UnixEpoch) is null)
            yield return new(
                "cron",
                $"{Words.Quote(Cron)} names no time. Give minute, hour, day, month and weekday in quotes, such as '30 6 * * MON'."
            );
        if (!TZConvert.TryGetTimeZoneInfo(Timezone, out _))
            yield return new(
                "timezone",
                $"this machine knows no zone {Words.Quote(Timezone)}. Give a name such as America/Anchorage, Europe/Oslo or UTC."
            );
    }
}

internal enum Mishap
{
    GateFailed,
    RunFailed,
}

internal sealed record AlertRule : ICheckedSettings
{
    [Description("The stage whose estimate to watch, with all its instances.")]
    public string? Stage { get; init; }

    [Description("The estimate's name. A '*' stands for anything, as in 'escapement[*]'.")]
    public string? Parameter { get; init; }

    [Description("Alert when the estimate goes above this.")]
    public double? Above { get; init; }

    [Description("Alert when it goes below this.")]
    public double? Below { get; init; }

    [Description("Alert when it has moved by this share of its last value.")]
    [Limits(Above = 0)]
    public double? MovedBy { get; init; }

    [Description("Alert on this, in place of an estimate. A failed gate is a failed run too.")]
    public Mishap? When { get; init; }

    public bool Watches(string parameter) =>
        System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(Parameter, parameter, ignoreCase: false);

    public IEnumerable<SettingProblem> Check()
    {
        var hasTest = (Above ?? Below ?? MovedBy) is not null;
        if (When is null ? Stage is null || Parameter is null || !hasTest : hasTest || (Stage ?? Parameter) is not null)
            yield return new(
                null,
                "give 'when' alone, or 'stage' and 'parameter' with 'above', 'below' or 'moved_by'."
            );
    }
}

internal sealed record Webhook : ICheckedSettings
{
    [Description("The environment variable that holds the URL. The URL is a secret, and never belongs in this file.")]
    public string UrlFrom { get; init; } = "PIPELINE_WEBHOOK";

    [Description("Seconds to wait for each attempt.")]
    [Limits(Above = 0, AtMost = 300)]
    public double Timeout { get; init; } = 10;

    [Description("Further attempts, each after twice the pause of the last.")]
    [Limits(AtLeast = 0, AtMost = 8)]
    public int Retries { get; init; } = 3;

    public IEnumerable<SettingProblem> Check() =>
        UrlFrom.Length > 0 && UrlFrom.All(c => char.IsAsciiLetterOrDigit(c) || c == '_')
            ? []
            :
            [
                new(
                    "url_from",
                    "give the name of an environment variable, and put the URL in that. This file is stored with every run."
                ),
            ];
}
