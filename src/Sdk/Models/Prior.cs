using System.ComponentModel;
using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Settings;

namespace Pipeline.Sdk.Models;

/// <summary>A prior as every plugin's settings write it: <c>{ uniform: [0.25, 0.95] }</c> or <c>{ fixed: 0.5 }</c>.</summary>
public sealed record Prior : ICheckedSettings
{
    [Description("[low, high]: every value between them is equally likely.")]
    public IReadOnlyList<double>? Uniform { get; init; }

    [Description("[low, high], both above 0: uniform on the log scale.")]
    [Limits(Above = 0)]
    public IReadOnlyList<double>? LogUniform { get; init; }

    [Description("The value is known.")]
    public double? Fixed { get; init; }

    public double Lowest => Fixed ?? Bounds[0];

    public double Highest => Fixed ?? Bounds[1];

    private IReadOnlyList<double> Bounds => Uniform ?? LogUniform ?? throw new InvalidOperationException("The prior is empty.");

    /// <summary>The value that has this share of the prior below it.</summary>
    public double Quantile(double p) => LogUniform is null
        ? Lowest + p * (Highest - Lowest)
        : Lowest * Portable.Pow(Highest / Lowest, p);

    public IEnumerable<SettingProblem> Check()
    {
        if (new object?[] { Uniform, LogUniform, Fixed }.Count(form => form is not null) != 1)
            yield return new(null, "give one of 'uniform', 'log_uniform' and 'fixed', such as { uniform: [0.25, 0.95] }.");
        else if (Fixed is null && !(Bounds.Count == 2 && Bounds[0] < Bounds[1]))
            yield return new(null, "give two bounds, the lower first. For a known value write { fixed: VALUE }.");
    }
}
