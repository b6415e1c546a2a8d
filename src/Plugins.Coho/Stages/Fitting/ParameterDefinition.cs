using Pipeline.Plugins.Coho.Inputs;
using Pipeline.Plugins.Coho.Model;
using Pipeline.Sdk.Hierarchies;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Coho.Stages.Fitting;

/// <summary>
/// One of a cohort's parameters: where to search for it, and by default how it varies between cohorts.
/// </summary>
internal sealed record ParameterDefinition(FreeParameter Search, Hyperdistribution Default)
{
    /// <summary>Equation 3.3's multiplier passes one half at week 460 / theta_m1, so this puts that at 0.9 T.</summary>
    private const double FirstTimingTimesWeeks = 510;

    public string Name => Search.Quantity.Name;

    /// <summary>Its distribution, with what the user has written, if anything, laid over the default.</summary>
    public Hyperdistribution DistributionGiven(Hyperdistribution? given)
    {
        if (given is null && Default.Fixed is not null)
            return Default;

        return (given ?? new Hyperdistribution()).OverProvisional(Default);
    }

    /// <summary>The parameters that the settings call for, in the order in which they are reported.</summary>
    public static IEnumerable<ParameterDefinition> AllOf(Coast coast, CohoSettings settings)
    {
        var survival = new Quantity(ParameterNames.Survival, "percent");
        yield return new(
            new FreeParameter(survival, Lower: 1e-4, Upper: 100, Start: 4) { IsLog = true, Spread = 0.3 },
            Hierarchy.SurvivalPercent
        );

        if (settings.Initial == InitialForm.Beta)
        {
            yield return new(Positive(ParameterNames.InitialAlpha, 0.05, 200, start: 2), Hierarchy.InitialAlpha);
            yield return new(Positive(ParameterNames.InitialBeta, 0.05, 200, start: 2), Hierarchy.InitialBeta);
        }

        foreach (var fleet in coast.Fleets)
        {
            yield return new(
                Positive(ParameterNames.Catchability(fleet), 1e-4, 1e5, start: 8),
                Hierarchy.Catchability(fleet, perLength: settings.Mortality == MortalityForm.EffortDensity)
            );
        }

        yield return new(Positive(ParameterNames.NaturalMortality, 0.01, 1000, start: 10), Hierarchy.NaturalMortality);

        foreach (var parameter in OfMovement(settings.Movement, coast.Weeks))
            yield return parameter;

        if (settings.Likelihood is Likelihood.Overdispersed or Likelihood.Sampled)
            yield return new(Positive(ParameterNames.Overdispersion, 1e-3, 1e3, start: 1), Hierarchy.Overdispersion);
    }

    private static ParameterDefinition[] OfMovement(MovementForm form, int weeks)
    {
        if (form == MovementForm.Beta)
        {
            var timing = Positive(ParameterNames.MoveTiming, 0.5, 2000, FirstTimingTimesWeeks / weeks, spread: 0.2);
            var precision = Positive(
                ParameterNames.MovePrecision,
                1e-3,
                BetaStep.HighestPrecision,
                start: 5,
                spread: 1
            );
            return [new(timing, Hierarchy.MoveTiming), new(precision, Hierarchy.MovePrecision)];
        }

        var week = Positive(ParameterNames.MoveWeek, 0.1, 5.0 * weeks, start: weeks / 2.0);
        var rate = Positive(ParameterNames.MoveRate, 0.01, 20, start: 0.5);
        return [new(week, Hierarchy.FreeGamma), new(rate, Hierarchy.FreeGamma)];
    }

    /// <summary>A parameter that is searched for on the log scale, and is not shown at the end of a run.</summary>
    private static FreeParameter Positive(string name, double lower, double upper, double start, double spread = 0.5) =>
        new(new Quantity(name) { IsMain = false }, lower, upper, start) { IsLog = true, Spread = spread };
}
