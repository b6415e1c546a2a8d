using Pipeline.Numerics.Optimisation;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Mle;

/// <summary>An optimum with its parameters' errors.</summary>
/// <param name="LowestSeen">The best fit that any profile met. It is the optimum, unless that was a local one.</param>
internal sealed record AssessedFit(
    Minimum Optimum,
    Minimum LowestSeen,
    ParameterFit[] Parameters,
    IReadOnlyList<Doubt> Doubts
);

/// <summary>Finds the standard errors and intervals at one optimum, and withholds any that would mislead.</summary>
/// <param name="usesProfile">Whether to find profile intervals, and check the standard errors against them.</param>
/// <param name="minimise">The best fit from a start, within a box.</param>
internal sealed class ErrorAssessor(
    IGroup group,
    Surface surface,
    Minimum optimum,
    bool usesProfile,
    Func<double[], Box, Minimum> minimise
)
{
    /// <summary>
    /// If a profile interval reaches more than this many times as far as the standard error implies, the likelihood
    /// is far from quadratic.
    /// </summary>
    private const double MostProfileStretch = 2;

    /// <summary>A parameter on a bound is well determined if its interval ends within this many spreads.</summary>
    private const double MostSpreadsFromBound = 2;

    /// <summary>A profile's first step is the Hessian interval's half-width, up to this many spreads.</summary>
    private const double LongestFirstStep = 1;

    private readonly Coordinates coordinates = surface.Coordinates;
    private readonly bool[] isFree = surface.Coordinates.AreFree(optimum.Point);
    private readonly List<Doubt> doubts = [];

    public AssessedFit Assess()
    {
        var fits = group.Parameters.Select(PointEstimate).ToArray();
        var onBounds = fits.Where((_, i) => !isFree[i]);
        doubts.AddRange(onBounds.Select(fit => Doubt.OnBound(fit.Quantity.Name)));

        var profileLimit = surface.ProfileLimit(optimum);
        if (double.IsNaN(profileLimit))
        {
            doubts.Add(Doubt.TooFewObservations(group.Label));
            return new AssessedFit(optimum, optimum, fits, doubts);
        }

        var errors = Curvature.StandardErrors(surface.Information(optimum, isFree), isFree);
        var criticalValue = surface.CriticalValue;
        var profile = new Profile(minimise, coordinates.Box, optimum, profileLimit);
        for (var i = 0; i < fits.Length; i++)
        {
            var error = new HessianError(errors[i], HalfWidth: criticalValue * errors[i]);
            fits[i] = usesProfile ? WithProfile(fits[i], i, error, profile) : WithoutProfile(fits[i], i, error);
        }

        return new AssessedFit(optimum, profile.Lowest, fits, doubts);
    }

    private ParameterFit PointEstimate(FreeParameter parameter, int index) =>
        new(parameter.Quantity.In(group.Label)) { Value = coordinates.ToValue(index, optimum.Point[index]) };

    private ParameterFit WithoutProfile(ParameterFit fit, int index, HessianError error)
    {
        // While another parameter is held on its bound, only a profile can show that the Hessian is a fair guide.
        if (double.IsFinite(error.HalfWidth) && isFree.All(free => free))
            return WithHessian(fit, index, error);

        if (isFree[index])
            doubts.Add(Doubt.NeedsProfile(fit.Quantity.Name));
        return fit;
    }

    private ParameterFit WithProfile(ParameterFit fit, int index, HessianError error, Profile profile)
    {
        var firstStep = double.MinNumber(error.HalfWidth, LongestFirstStep);
        var lower = coordinates.ToValue(index, profile.End(index, -firstStep));
        var upper = coordinates.ToValue(index, profile.End(index, firstStep));
        var profiled = fit with { Profile = new Interval(lower, upper) };
        if (ProfileConfirms(profiled, index, error))
            return WithHessian(profiled, index, error);

        if (isFree[index] || !EndsNearBound(profiled.Profile, index))
            doubts.Add(Doubt.FlatProfile(fit.Quantity.Name));
        return profiled;
    }

    /// <summary>False if the profile interval lacks an end, because a comparison with NaN is false.</summary>
    private bool ProfileConfirms(ParameterFit fit, int index, HessianError error)
    {
        var reach = Math.Max(fit.Value - fit.Profile.Lower, fit.Profile.Upper - fit.Value);
        var mostReach = MostProfileStretch * error.HalfWidth * coordinates.Slope(index, optimum.Point[index]);
        return double.IsFinite(error.HalfWidth) && reach <= mostReach;
    }

    /// <summary>On a bound an interval has one end at most. The likelihood is flat unless that end is near.</summary>
    private bool EndsNearBound(Interval interval, int index)
    {
        var end = coordinates.ToCoordinate(index, double.MaxNumber(interval.Lower, interval.Upper));
        return Math.Abs(end - optimum.Point[index]) < MostSpreadsFromBound;
    }

    private ParameterFit WithHessian(ParameterFit fit, int index, HessianError error)
    {
        var centre = optimum.Point[index];
        var lower = ValueWithinBounds(index, centre - error.HalfWidth);
        var upper = ValueWithinBounds(index, centre + error.HalfWidth);
        return fit with { Se = error.Se * coordinates.Slope(index, centre), Hessian = new Interval(lower, upper) };
    }

    /// <summary>NaN if the value lies outside them.</summary>
    private double ValueWithinBounds(int index, double coordinate)
    {
        var parameter = group.Parameters[index];
        var value = coordinates.ToValue(index, coordinate);
        return value >= parameter.Lower && value <= parameter.Upper ? value : double.NaN;
    }

    /// <summary>A coordinate's standard error from the Hessian, and the half-width of its 95% interval.</summary>
    private readonly record struct HessianError(double Se, double HalfWidth);
}
