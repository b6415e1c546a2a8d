using System.ComponentModel;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Ssra.Inputs.Settings;

/// <summary>A period in which F is known to lie within bounds.</summary>
internal sealed record FishingBounds : ICheckedSettings
{
    [Description("The period's first year. If not set, the model's first.")]
    public int? From { get; init; }

    [Description("The period's last year. If not set, the model's last.")]
    public int? To { get; init; }

    [Description("The lowest F.")]
    [Limits(AtLeast = 0)]
    public double Min { get; init; }

    [Description("The highest F. If not set, 'max_f'.")]
    [Limits(Above = 0)]
    public double? Max { get; init; }

    /// <summary>A period's place in the settings, where users count from 1.</summary>
    public static string SettingName(int index) => $"f_bounds.{index + 1}";

    // Any comparison with an end that is not set is false, so these tests treat such an end as open.
    public bool Covers(int year) => !(year < From || year > To);

    public bool Overlaps(FishingBounds other) => !(To < other.From || From > other.To);

    public IEnumerable<SettingProblem> Check()
    {
        if (From > To)
            yield return new("from", $"{From} is after 'to', {To}. Swap them.");
        if (Min >= Max)
            yield return new("min", $"{Min} is not below 'max', {Max}. Widen the bounds.");
    }
}
