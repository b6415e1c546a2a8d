using System.ComponentModel;
using Pipeline.Sdk.Hierarchies;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Coho.Inputs;

/// <summary>The choices of the distribution of the recoveries.</summary>
internal enum Likelihood
{
    Kalman,
    Multinomial,
    Overdispersed,
    Sampled,
}

/// <summary>The choices of how the survivors lie along the line at the start.</summary>
internal enum InitialForm
{
    Beta,
    Uniform,
}

/// <summary>The choices of what F is in proportion to.</summary>
internal enum MortalityForm
{
    EffortDensity,
    Effort,
}

/// <summary>The choices of how fish move.</summary>
internal enum MovementForm
{
    Beta,
    Stepwise,
}

/// <summary>The settings of <c>coho.model</c>.</summary>
internal sealed record CohoSettings
{
    public const int MostWeeks = 200;
    public const string WeeksRemedy = "It may be in days. Give the season's length in weeks.";
    public const string ShareRemedy =
        "It may be a percentage or an expansion. If each tag found was counted as four, write 0.25.";

    [Description("Where the home river meets the line of areas, in the areas' own unit.")]
    public required double NatalPoint { get; init; }

    [Description(
        "The season's length. In its last week every fish is counted, "
            + "and those in the natal area are the escapement. If not set, the last week in the data."
    )]
    [Limits(AtLeast = 2, AtMost = MostWeeks, Remedy = WeeksRemedy)]
    public int? Weeks { get; init; }

    [Description(
        "The paper's normal approximation, the exact distribution of independent fish, "
            + "that with extra variance, or the distribution of the tags found in a sample of the catch. "
            + "Use the last for real recoveries."
    )]
    public Likelihood Likelihood { get; init; } = Likelihood.Kalman;

    [Description(
        "For 'likelihood: sampled': the share of the catch that was searched for tags, "
            + "where the recoveries give none. The last week is taken as counted in full."
    )]
    [Limits(Above = 0, AtMost = 1, Remedy = ShareRemedy)]
    public double? SampledShare { get; init; }

    [Description(
        "Added to each recovery's variance in the Kalman filter, so that one where none is expected stays possible."
    )]
    [Limits(Above = 0)]
    public double VarianceFloor { get; init; } = 1;

    [Description("How the survivors lie along the line at the start.")]
    public InitialForm Initial { get; init; } = InitialForm.Beta;

    [Description("Whether F follows effort over the area's length, as in the paper, or effort itself.")]
    public MortalityForm Mortality { get; init; } = MortalityForm.EffortDensity;

    [Description("The paper's beta kernel, or one area homeward with a chance that rises through the season.")]
    public MovementForm Movement { get; init; } = MovementForm.Beta;

    [Description("Fleets besides those of the areas, which the effort table names in a column 'fleet'.")]
    public IReadOnlyList<string> OtherFleets { get; init; } = [];

    [Description(
        "A fixed value or a distribution between cohorts, by parameter. "
            + "The defaults are the paper's, whose gamma scales are for boat days and degrees."
    )]
    public IReadOnlyDictionary<string, Hyperdistribution> Parameters { get; init; } =
        new Dictionary<string, Hyperdistribution>();
}
