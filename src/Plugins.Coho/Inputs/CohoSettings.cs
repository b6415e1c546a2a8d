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
            + "or that with extra variance for expanded counts."
    )]
    public Likelihood Likelihood { get; init; } = Likelihood.Kalman;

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
