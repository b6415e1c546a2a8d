using System.ComponentModel;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;

namespace Pipeline.Sdk.Hierarchies;

public enum HyperFamily
{
    Gamma,
    Beta,
    Lognormal,
    Normal,
}

/// <summary>How one parameter varies between groups, as a plugin's settings write it.</summary>
public sealed record Hyperdistribution : ICheckedSettings
{
    [Description("The value in every group. It is then not estimated.")]
    public double? Fixed { get; init; }

    [Description(
        "With 'omega' and 'omega2': gamma (shape, scale), beta (a, b), lognormal (median, sdlog) or normal (mean, sd). If not set, the model's default, with its other values too."
    )]
    public HyperFamily? Family { get; init; }

    [Description(
        "The first hyperparameter. Unless it is fixed, 'hyper-mle' estimates it within the prior's range, and 'mcmc' uses the prior. If not set, it is vague."
    )]
    public Prior? Omega { get; init; }

    [Description("The second, likewise.")]
    public Prior? Omega2 { get; init; }

    [Description("The top of a beta's range, which starts at 0. If not set, 1.")]
    [Limits(Above = 0)]
    public double? Upper { get; init; }

    [Description(
        "Covariates of the groups. ln omega, or a normal's mean, is linear in their distances from their averages."
    )]
    public IReadOnlyList<string> Covariates { get; init; } = [];

    [Description("The prior of each covariate's slope. If not set, normal with an sd of 1 over the covariate's own.")]
    public Prior? Slope { get; init; }

    /// <summary>This with a model's default filling its gaps, unless it names a family or a value of its own. With no family at all it is gamma.</summary>
    public Hyperdistribution Over(Hyperdistribution usual) =>
        Fixed is not null || Family is not null
            ? this
            : this with
            {
                Family = usual.Family,
                Omega = Omega ?? usual.Omega,
                Omega2 = Omega2 ?? usual.Omega2,
                Upper = Upper ?? usual.Upper,
            };

    public IEnumerable<SettingProblem> Check()
    {
        if (Fixed is not null && (Omega is not null || Omega2 is not null || Covariates.Count > 0))
            yield return new("fixed", "a fixed parameter has no distribution. Remove this, or the rest.");
        if (Family != HyperFamily.Normal && (Omega?.Lowest < 0 || Omega?.Highest <= 0))
            yield return new("omega", "this must be above 0. Choose a prior that is.");
        if (Omega2?.Lowest < 0 || Omega2?.Highest <= 0)
            yield return new("omega2", "this must be above 0. Choose a prior that is.");
        if (Covariates.Distinct().Count() < Covariates.Count)
            yield return new("covariates", "one is listed twice. Keep one.");
    }
}
