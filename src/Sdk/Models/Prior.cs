using System.ComponentModel;
using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Settings;

namespace Pipeline.Sdk.Models;

/// <summary>A prior as every plugin's settings write it: <c>{ uniform: [0.25, 0.95] }</c> or <c>{ normal: { mean: 210, sd: 5 } }</c>.</summary>
[Description("prior")]
public sealed record Prior : ICheckedSettings
{
    [Description("[low, high]: every value between them is equally likely.")]
    public IReadOnlyList<double>? Uniform { get; init; }

    [Description("[low, high], both above 0: uniform on the log scale.")]
    [Limits(Above = 0)]
    public IReadOnlyList<double>? LogUniform { get; init; }

    [Description("A normal distribution.")]
    public NormalPrior? Normal { get; init; }

    [Description("Normal on the log scale.")]
    public LognormalPrior? Lognormal { get; init; }

    [Description("A beta distribution.")]
    public BetaPrior? Beta { get; init; }

    [Description("A gamma distribution.")]
    public GammaPrior? Gamma { get; init; }

    [Description("The reciprocal of a gamma, for a variance.")]
    public InverseGammaPrior? InverseGamma { get; init; }

    [Description("The value is known.")]
    public double? Fixed { get; init; }

    [Description("[low, high]: cuts the distribution off outside these.")]
    public IReadOnlyList<double>? Within { get; init; }

    public double Lowest => Fixed ?? Math.Max(Form.Lowest, Within?[0] ?? double.NegativeInfinity);

    public double Highest => Fixed ?? Math.Min(Form.Highest, Within?[1] ?? double.PositiveInfinity);

    private IDistribution Form =>
        (IDistribution?)Normal
        ?? (IDistribution?)Lognormal
        ?? (IDistribution?)Beta
        ?? (IDistribution?)Gamma
        ?? (IDistribution?)InverseGamma
        ?? new Flat(
            Uniform ?? LogUniform ?? throw new InvalidOperationException("The prior is empty."),
            LogUniform is not null
        );

    /// <summary>The value that has this share of the prior below it.</summary>
    public double Quantile(double p)
    {
        if (Fixed is { } value)
            return value;

        var form = Form;
        return Within is null
            ? form.Quantile(p)
            : Math.Clamp(form.Quantile((1 - p) * form.Cdf(Lowest) + p * form.Cdf(Highest)), Lowest, Highest);
    }

    /// <summary>The share of the prior at or below a value.</summary>
    public double Cdf(double value)
    {
        if (value >= Highest || value <= Lowest)
            return value >= Highest ? 1 : 0;
        return Within is null
            ? Form.Cdf(value)
            : (Form.Cdf(value) - Form.Cdf(Lowest)) / (Form.Cdf(Highest) - Form.Cdf(Lowest));
    }

    /// <summary>A chain's start: the guess if the prior allows it, and otherwise a draw from the prior's middle half.</summary>
    public double Inside(double guess, Numerics.Randomness.RandomStream random) =>
        guess > Lowest && guess < Highest ? guess : Quantile(0.25 + 0.5 * random.NextUniform());

    /// <summary>The log density, less the constant that <see cref="Within"/> would add. A fixed value's is 0.</summary>
    public double LogDensity(double value) =>
        !(value >= Lowest && value <= Highest) ? double.NegativeInfinity
        : Fixed is null ? Form.LogDensity(value)
        : 0;

    public IEnumerable<SettingProblem> Check()
    {
        if (
            new object?[] { Uniform, LogUniform, Normal, Lognormal, Beta, Gamma, InverseGamma, Fixed }.Count(form =>
                form is not null
            ) != 1
        )
        {
            yield return new(
                null,
                "give one of 'uniform', 'log_uniform', 'normal', 'lognormal', 'beta', 'gamma', 'inverse_gamma' and 'fixed', such as { uniform: [0.25, 0.95] }."
            );
        }
        else if (
            new[] { Uniform, LogUniform, Within, Beta?.Range }.Any(bounds =>
                bounds is not null && !(bounds.Count == 2 && bounds[0] < bounds[1])
            )
        )
        {
            yield return new(null, "give two bounds, the lower first. For a known value write { fixed: VALUE }.");
        }
        else if (
            Within is not null
            && (Fixed is not null || !(Lowest < Highest && Form.Cdf(Highest) - Form.Cdf(Lowest) > 1e-9))
        )
        {
            yield return new(
                "within",
                "the distribution has next to no weight between these bounds. Widen or remove them."
            );
        }
    }

    private sealed record Flat(IReadOnlyList<double> Bounds, bool IsLog) : IDistribution
    {
        public double Lowest => Bounds[0];

        public double Highest => Bounds[1];

        public double Cdf(double x) =>
            IsLog ? Portable.Log(x / Lowest) / Portable.Log(Highest / Lowest) : (x - Lowest) / (Highest - Lowest);

        public double Quantile(double p) =>
            IsLog ? Lowest * Portable.Pow(Highest / Lowest, p) : Lowest + p * (Highest - Lowest);

        public double LogDensity(double x) =>
            -Portable.Log(IsLog ? x * Portable.Log(Highest / Lowest) : Highest - Lowest);
    }
}
