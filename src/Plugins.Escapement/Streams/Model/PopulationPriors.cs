using Pipeline.Sdk.Hierarchies;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Streams.Model;

/// <summary>The priors of one parameter's hierarchy.</summary>
/// <param name="Spread">About how far the parameter varies between runs.</param>
/// <param name="Distribution">The priors of its mean, of the standard deviation about that, and of any slopes.</param>
/// <param name="GroupSd">
/// The prior of the standard deviation between streams, or for sigma between methods and between species.
/// </param>
/// <param name="YearSd">That between years, or null if years have no shared effect.</param>
internal sealed record TermPriors(
    string Name,
    double Spread,
    Hyperdistribution Distribution,
    Prior GroupSd,
    Prior? YearSd = null
)
{
    /// <summary>No parameter here comes near this, so it leaves them unbounded.</summary>
    private const double NoBound = 1e6;

    /// <summary>As in <see cref="Sdk.Hierarchies.Crossed.CrossedHierarchy.HasHeavyTails"/>.</summary>
    public bool HasHeavyTails { get; init; }

    public FreeParameter ParameterIn(string? population) =>
        new(new Quantity(population is null ? Name : $"{Name},{population}"), -NoBound, NoBound, Start: 0)
        {
            Spread = Spread,
        };
}

/// <summary>
/// A population's priors. The usual ones are weak, but keep every standard deviation away from zero, where a few
/// sparse years would otherwise let it collapse. docs/streams.md lists them.
/// </summary>
internal sealed record PopulationPriors(TermPriors Abundance, TermPriors MeanDay, TermPriors LogSd)
{
    /// <summary>The usual prior mean of ln S, which is an S of 12 days.</summary>
    public const double UsualLogSd = 2.5;

    /// <summary>The scale of a Student's t with five degrees of freedom whose standard deviation is 7 days.</summary>
    private const double UsualDayScale = 5.4;

    /// <summary>The usual prior mean of the log of sigma, which is a sigma of 0.2.</summary>
    private const double UsualLogCountSd = -1.6;

    /// <summary>The usual priors of the log of sigma, which all populations share.</summary>
    public static TermPriors UsualCountSd { get; } =
        new(
            "log_count_sd",
            Spread: 0.3,
            Varying(mean: Normal(UsualLogCountSd, sd: 0.4), sd: Lognormal(0.3, sdlog: 0.35)),
            GroupSd: Lognormal(0.25, sdlog: 0.35)
        );

    /// <param name="likelyMeanDay">The centre of the prior of the population's mean day of arrival.</param>
    public static PopulationPriors Usual(double likelyMeanDay) =>
        new(
            Abundance: new TermPriors(
                "log_escapement",
                Spread: 1,
                Varying(mean: Normal(7, sd: 5), sd: Lognormal(1, sdlog: 0.5)),
                GroupSd: Lognormal(1.5, sdlog: 0.5),
                YearSd: Lognormal(0.4, sdlog: 0.5)
            ),
            MeanDay: new TermPriors(
                "arrival_mean",
                Spread: 7,
                Varying(mean: Normal(likelyMeanDay, sd: 15), sd: Lognormal(UsualDayScale, sdlog: 0.35)),
                GroupSd: Lognormal(10, sdlog: 0.5),
                YearSd: Lognormal(3, sdlog: 0.5)
            )
            {
                // A flood or a drought can move one run by a month, which says little of any other.
                HasHeavyTails = true,
            },
            LogSd: new TermPriors(
                "log_arrival_sd",
                Spread: 0.2,
                Varying(mean: Normal(UsualLogSd, sd: 0.25), sd: Lognormal(0.22, sdlog: 0.35)),
                GroupSd: Lognormal(0.2, sdlog: 0.5)
            )
        );

    private static Hyperdistribution Varying(Prior mean, Prior sd) =>
        new()
        {
            Family = HyperFamily.Normal,
            Omega = mean,
            Omega2 = sd,
        };

    private static Prior Normal(double mean, double sd) =>
        new()
        {
            Normal = new NormalPrior { Mean = mean, Sd = sd },
        };

    public static Prior Lognormal(double median, double sdlog) =>
        new()
        {
            Lognormal = new LognormalPrior { Median = median, Sdlog = sdlog },
        };
}
