using System.ComponentModel;
using Pipeline.Sdk.Settings;

namespace Pipeline.Engine.Reassessing;

/// <summary>A pipeline file's <c>webhook</c>: where the scheduler posts its alerts, and how hard it tries.</summary>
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

    public IEnumerable<SettingProblem> Check()
    {
        if (VariableName.Problem("url_from", UrlFrom, "the URL") is { } problem)
            yield return problem;
    }
}
