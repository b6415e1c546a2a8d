using System.ComponentModel;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;

namespace Schaefer.Inputs;

/// <summary>What users write under <c>with</c>. Each property is a setting, named in snake case.</summary>
internal sealed record SchaeferSettings : ICheckedSettings
{
    [Description("The prior of the growth rate, a year.")]
    public Prior R { get; init; } = new() { LogUniform = [0.05, 1.5] };

    [Description("The prior of the carrying capacity, in tonnes.")]
    public required Prior K { get; init; }

    [Description("The prior of the index's catchability.")]
    public required Prior Q { get; init; }

    [Description("The prior of the sd of the log index.")]
    public Prior Sigma { get; init; } = new() { LogUniform = [0.02, 1] };

    [Description("Constant catches to project for ten years.")]
    [Limits(AtLeast = 0)]
    public IReadOnlyList<double> Catches { get; init; } = [0];

    public IEnumerable<SettingProblem> Check()
    {
        Prior[] priors = [R, K, Q, Sigma];
        if (priors.Any(prior => prior.Lowest < 0))
            yield return new SettingProblem(Setting: null, "every parameter is above 0. Choose priors that are.");
    }
}
