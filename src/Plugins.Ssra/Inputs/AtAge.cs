using System.ComponentModel;
using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Ssra.Inputs;

internal sealed record AtAge
{
    [Description("Natural mortality, a year.")]
    public Schedule? NaturalMortality { get; init; }

    [Description("The share of F that each age suffers.")]
    public Schedule? Selectivity { get; init; }

    [Description("The weight of one fish, in 'weight_unit'.")]
    public Schedule? Weight { get; init; }

    [Description("The share of females that is mature.")]
    public Schedule? Maturity { get; init; }

    [Description("A mature female's egg output. SSB then counts it in place of weight.")]
    public Schedule? Fecundity { get; init; }
}

/// <summary>A value for each age, in whichever form the user holds it.</summary>
[Description("values at age")]
internal sealed record Schedule : ICheckedSettings
{
    [Description("A value for each age, or one for all.")]
    [Limits(AtLeast = 0)]
    public IReadOnlyList<double>? Values { get; init; }

    [Description("A column of the input 'biology', or a pair that end in _female and _male.")]
    public string? Column { get; init; }

    [Description("A logistic curve: the age at 0.5.")]
    public double? A50 { get; init; }

    [Description("Its age at 0.95.")]
    public double? A95 { get; init; }

    [Description("a length^b, with von Bertalanffy length.")]
    public Growth? Growth { get; init; }

    public double At(int age, int index) =>
        Values?[Values.Count == 1 ? 0 : index]
        ?? Growth?.At(age)
        ?? 1 / (1 + Portable.Pow(19, (A50!.Value - age) / (A95!.Value - A50.Value)));

    public IEnumerable<SettingProblem> Check()
    {
        if (
            new object?[] { Values, Column, A50 ?? A95, Growth }.Count(form => form is not null) != 1
            || A50 is null != A95 is null
        )
            yield return new(null, "give one of 'values', 'column', 'growth', or 'a50' with 'a95'.");
        else if (A50 >= A95)
            yield return new("a95", "this must be above 'a50'. For a knife edge, give 'values'.");
    }
}

internal sealed record Growth
{
    [Description("The asymptotic length.")]
    [Limits(Above = 0)]
    public required double Linf { get; init; }

    [Description("The growth rate, a year.")]
    [Limits(Above = 0)]
    public required double K { get; init; }

    [Description("The age at length 0.")]
    public double T0 { get; init; }

    [Description("The coefficient, for lengths in the unit of 'linf'.")]
    [Limits(Above = 0)]
    public required double A { get; init; }

    [Description("The exponent.")]
    [Limits(Above = 0, AtMost = 10)]
    public double B { get; init; } = 3;

    public double At(int age) => age > T0 ? A * Portable.Pow(-Linf * Portable.ExpM1(-K * (age - T0)), B) : 0;
}

internal enum IndexFit
{
    Gradient,
    Level,
}

internal enum Measure
{
    Biomass,
    Numbers,
}

internal sealed record IndexSettings : ICheckedSettings
{
    [Description("How it is fitted. If not set, 'index_fit'.")]
    public IndexFit? Fit { get; init; }

    [Description("Whether it follows biomass or numbers.")]
    public Measure Measure { get; init; } = Measure.Biomass;

    [Description("Its selectivity at age. If not set, the fishery's.")]
    public Schedule? Selectivity { get; init; }

    [Description("The share of the year gone when it is taken.")]
    [Limits(AtLeast = 0, AtMost = 1)]
    public double Timing { get; init; } = 0.5;

    [Description("The CV of each value that has none of its own.")]
    [Limits(Above = 0)]
    public double? Cv { get; init; }

    [Description("An sd of the log index, added in quadrature to each value's own.")]
    public Sdk.Models.Prior ExtraSd { get; init; } = new() { Fixed = 0 };

    public IEnumerable<SettingProblem> Check() =>
        ExtraSd.Lowest < 0 ? [new("extra_sd", "an sd is at least 0. Keep the prior so.")] : [];
}
