using System.ComponentModel;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Ssra;

internal sealed record SsraSettings : ICheckedSettings
{
    [Description("The unit of the landings, and of every biomass reported.")]
    public required MassUnit LandingsUnit { get; init; }

    [Description("The unit of the weights at age.")]
    public required MassUnit WeightUnit { get; init; }

    [Description("The priors of the three parameters.")]
    public required SsraPriors Priors { get; init; }

    [Description("A year of no landings. From it they rise in a line to the first recorded year, with no recruitment deviations.")]
    [Limits(AtLeast = 1000, AtMost = 3000)]
    public int? RampFrom { get; init; }

    [Description("Periods in which F is known to lie within bounds. A particle outside them has no weight.")]
    public IReadOnlyList<FishingBounds> FBounds { get; init; } = [];

    [Description("The highest F in any year. A particle that needs more to take the landings has no weight.")]
    [Limits(Above = 0, AtMost = 20)]
    public double MaxF { get; init; } = 5;

    [Description("The standard error of each ratio of an index that has no column 'cv'.")]
    [Limits(Above = 0)]
    public double? LambdaSe { get; init; }

    [Description("Smaller standard errors of lambda are raised to this, so that one year cannot remove nearly all particles.")]
    [Limits(AtLeast = 0)]
    public double LambdaSeFloor { get; init; } = 0.05;

    [Description("M*, the natural mortality of the ages behind the estimates of Z = F + M*. Needed with the input 'mortality'.")]
    [Limits(Above = 0)]
    public double? MStar { get; init; }

    [Description("Subtract sigma_r^2 / 2 from each deviation, so that the curve gives mean recruitment and not the median.")]
    public bool BiasCorrection { get; init; }

    public IEnumerable<SettingProblem> Check()
    {
        foreach (var (i, period) in FBounds.Index())
        {
            if (period.Min >= MaxF)
                yield return new($"f_bounds.{i + 1}", $"'min' is not below 'max_f', {MaxF}. Lower it, or raise 'max_f'.");
            if (period.Max > MaxF)
                yield return new($"f_bounds.{i + 1}", $"'max' is above 'max_f', {MaxF}. Lower it, or raise 'max_f'.");
            if (FBounds.Take(i).Any(period.Overlaps))
                yield return new($"f_bounds.{i + 1}", "this period overlaps an earlier one. Give each year one pair of bounds.");
        }
    }
}

internal sealed record SsraPriors : ICheckedSettings
{
    [Description("Unfished recruitment, in fish of both sexes.")]
    public required Prior R0 { get; init; }

    [Description("Steepness: the share of r0 that 20% of unfished SSB gives.")]
    public required Prior H { get; init; }

    [Description("The standard deviation of log recruitment.")]
    public required Prior SigmaR { get; init; }

    public IEnumerable<SettingProblem> Check()
    {
        if (R0.Lowest < 0 || R0.Highest <= 0)
            yield return new("r0", "recruitment must be above 0. Raise the prior's lower end.");
        if (H.Lowest < 0.2 || H.Highest > 1 || H.Fixed == 0.2)
            yield return new("h", "steepness lies above 0.2 and up to 1. Keep the prior within those, as 'within: [0.21, 1]' does.");
        if (SigmaR.Lowest < 0 || SigmaR.Highest > 5)
            yield return new("sigma_r", "this standard deviation lies from 0 to 5. Keep the prior within those, as 'within: [0, 2]' does.");
    }
}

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
