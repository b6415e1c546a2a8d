using System.ComponentModel;
using System.IO.Enumeration;
using Pipeline.Sdk.Settings;

namespace Pipeline.Engine.Reassessing;

/// <summary>What can go wrong with a run, for an alert rule's <c>when</c>.</summary>
internal enum Mishap
{
    GateFailed,
    RunFailed,
}

/// <summary>An entry of a pipeline file's <c>alerts</c>. It watches either an estimate or for a mishap.</summary>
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
        FileSystemName.MatchesSimpleExpression(Parameter, parameter, ignoreCase: false);

    public IEnumerable<SettingProblem> Check()
    {
        var hasTest = Above is not null || Below is not null || MovedBy is not null;
        var watchesEstimate = When is null && Stage is not null && Parameter is not null && hasTest;
        var watchesMishap = When is not null && Stage is null && Parameter is null && !hasTest;
        if (!watchesEstimate && !watchesMishap)
        {
            yield return new SettingProblem(
                null,
                "give 'when' alone, or 'stage' and 'parameter' with 'above', 'below' or 'moved_by'."
            );
        }
    }
}
