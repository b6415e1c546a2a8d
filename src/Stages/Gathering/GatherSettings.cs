using System.ComponentModel;

namespace Pipeline.Stages.Gathering;

/// <summary>The settings of <c>gather</c>.</summary>
internal sealed record GatherSettings
{
    [Description("Another table to gather, beside 'estimates'.")]
    public string? Table { get; init; }
}
