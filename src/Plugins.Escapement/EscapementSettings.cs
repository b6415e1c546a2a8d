using System.ComponentModel;
using Pipeline.Plugins.Escapement.Dynamics;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Escapement;

internal enum Structure
{
    [Named("My-Sy")]
    BothVary,

    [Named("My-S")]
    CommonSd,

    [Named("M-Sy")]
    CommonMean,
}

internal enum Transformation
{
    Scale,
    Sqrt,
    Log,
}

internal enum ErrorFamily
{
    Normal,
    NegativeBinomial,
}

internal enum EscapementPrior
{
    Uniform,
    LogUniform,
}

internal sealed record EscapementSettings : ICheckedSettings
{
    public const double SteepestDecline = 0.2;
    public const double WidestSd = 100;
    public const double PinkLife = 14.16;

    private const double LogWidestSd = 4.605170185988092;

    [Description("What varies by year: both the mean arrival day M and its sd S, M alone, or S alone.")]
    public Structure Structure { get; init; } = Structure.BothVary;

    [Description("The distribution of a count about the fish that could be seen.")]
    public ErrorFamily Errors { get; init; } = ErrorFamily.Normal;

    [Description(
        "The scale on which normal errors have one variance: counts over the year's peak, square roots, or ln(count + 1)."
    )]
    public Transformation Transformation { get; init; } = Transformation.Scale;

    [Description(
        "[first, last]: the days of the year on which fish may enter. Days count on past 365 for a run that spans New Year."
    )]
    [Limits(AtLeast = 1, AtMost = 730)]
    public IReadOnlyList<int> Window { get; init; } = [160, 290];

    [Description(
        "The stream life, in days, of a fish that enters on the mean arrival day. The default is for pink salmon in Southeast Alaska."
    )]
    [Limits(AtLeast = 0.5, AtMost = 365)]
    public double Phi1 { get; init; } = PinkLife;

    [Description("The rate at which stream life falls with the day of entry. 0 makes it constant.")]
    [Limits(AtLeast = -SteepestDecline, AtMost = SteepestDecline)]
    public double Phi2 { get; init; } = 0.0284;

    [Description("The uncertainty of each year's stream life, as a lognormal CV.")]
    [Limits(AtLeast = 0, AtMost = 1)]
    public double StreamLifeCv { get; init; }

    [Description("The share of the live fish that a survey sees.")]
    [Limits(Above = 0, AtMost = 2)]
    public double ObserverEfficiency { get; init; } = 1;

    [Description("The uncertainty of each year's observer efficiency, as a lognormal CV.")]
    [Limits(AtLeast = 0, AtMost = 1)]
    public double ObserverEfficiencyCv { get; init; }

    [Description("An escapement goal, in fish. 'p_goal' is then the chance that a year's escapement is at least this.")]
    [Limits(Above = 0)]
    public double? Goal { get; init; }

    [Description("Escapement's prior ends at this many times the year's peak count, over observer efficiency.")]
    [Limits(Above = 1, AtMost = 1e6)]
    public double MaxPeaks { get; init; } = 20;

    [Description(
        "Treat each stream's each year as a draw from one distribution of timing. Without this, several streams are refused."
    )]
    public bool PoolStreams { get; init; }

    [Description("The priors. The defaults are the paper's, but for that of escapement.")]
    public EscapementPriors Priors { get; init; } = new();

    /// <summary>With the default window, this is the paper's limit of day 350.</summary>
    public double LatestMean => Window[1] + 60;

    public double EarliestMean => Window[0] - 60;

    /// <summary>Past these bounds a run's shape in the window hardly changes, so few counts would let a chain drift for ever.</summary>
    public Timing Bounded(Timing timing) =>
        timing with
        {
            Mean = Math.Clamp(timing.Mean, EarliestMean, LatestMean),
            LogSd = Math.Clamp(timing.LogSd, 0, LogWidestSd),
        };

    public IEnumerable<SettingProblem> Check()
    {
        if (Window.Count != 2 || Window[1] - Window[0] < 2)
            yield return new("window", "give the first and the last day, at least two apart, such as [160, 290].");
        else if (Priors.MuM.Quantile(0.99) < EarliestMean || Priors.MuM.Quantile(0.01) > LatestMean)
            yield return new(
                "priors.mu_m",
                "this prior lies over 60 days outside 'window'. Give one on a day of the year within it."
            );
        if (Priors.MuS.Quantile(0.5) is < 0 or > LogWidestSd)
            yield return new(
                "priors.mu_s",
                "this is the natural log of an sd of 1 to 100 days, so it lies from 0 to 4.6. For 12 days write 2.5."
            );
        if (Errors == ErrorFamily.NegativeBinomial && Transformation != Transformation.Scale)
            yield return new(
                "transformation",
                "negative binomial errors apply to the counts themselves. Remove this, or set 'errors: normal'."
            );
    }
}

internal sealed record EscapementPriors : ICheckedSettings
{
    [Description(
        "The shape of each year's prior, up to 'max_peaks'. The paper's uniform favours runs that came when nobody looked. Log_uniform starts at 1 / 'max_peaks'."
    )]
    public EscapementPrior Escapement { get; init; } = EscapementPrior.LogUniform;

    [Description("The mean over years of the mean arrival day. Under M-Sy, that day itself.")]
    public Prior MuM { get; init; } =
        new()
        {
            Normal = new() { Mean = 210, Sd = Math.Sqrt(1e5) },
        };

    [Description("Its variance between years.")]
    public Prior Tau2M { get; init; } = Vague(0.001);

    [Description("The mean over years of ln S. Under My-S, ln S itself.")]
    public Prior MuS { get; init; } =
        new()
        {
            Normal = new() { Mean = 2.5, Sd = Math.Sqrt(1e3) },
        };

    [Description("Its variance between years.")]
    public Prior Tau2S { get; init; } = Vague(0.01);

    [Description("The variance of normal errors.")]
    public Prior Sigma2 { get; init; } = Vague(0.001);

    [Description("The negative binomial's size k, where a count's variance is mean + mean^2 / k.")]
    public Prior Size { get; init; } = new() { LogUniform = [0.1, 1000] };

    public IEnumerable<SettingProblem> Check()
    {
        Dictionary<string, Prior> positive = new()
        {
            ["tau2_m"] = Tau2M,
            ["tau2_s"] = Tau2S,
            ["sigma2"] = Sigma2,
            ["size"] = Size,
        };
        return positive
            .Where(pair => pair.Value.Lowest < 0 || pair.Value.Highest <= 0)
            .Select(pair => new SettingProblem(
                pair.Key,
                "this must be above 0. Choose a prior that is, or cut this one off with 'within'."
            ));
    }

    private static Prior Vague(double weight) =>
        new()
        {
            InverseGamma = new() { Shape = weight, Scale = weight },
        };
}
