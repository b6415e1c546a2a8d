using Pipeline.Plugins.Coho.Inputs;
using Pipeline.Plugins.Coho.Model;
using Pipeline.Sdk.Hierarchies;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Coho.Stages.Fitting;

/// <summary>
/// Which of a cohort's parameters are fixed and which are free. The general stages hand over the free ones as an
/// array, and this is the one place that turns it into <see cref="CohortParameters"/>.
/// </summary>
internal sealed class ParameterSet
{
    private readonly Source survival;
    private readonly Source initialAlpha;
    private readonly Source initialBeta;
    private readonly Source[] catchabilities;
    private readonly Source naturalMortality;
    private readonly Source moveTiming;
    private readonly Source movePrecision;
    private readonly Source moveWeek;
    private readonly Source moveRate;
    private readonly Source overdispersion;

    public ParameterSet(Coast coast, CohoSettings settings)
    {
        Definitions = [.. ParameterDefinition.AllOf(coast, settings)];

        var sources = new Dictionary<string, Source>();
        foreach (var definition in Definitions)
        {
            var given = settings.Parameters.GetValueOrDefault(definition.Name);
            var distribution = definition.DistributionGiven(given);
            Distributions.Add(distribution);
            if (distribution.Fixed is double value)
            {
                sources[definition.Name] = new Source(FreeIndex: null, value);
                continue;
            }

            sources[definition.Name] = new Source(Free.Count, FixedValue: 0);
            Free.Add(definition.Search);
            FreeDistributions.Add(distribution);
        }

        // A parameter that these settings do not use gets the default source, which is fixed at 0.
        survival = sources[ParameterNames.Survival];
        initialAlpha = sources.GetValueOrDefault(ParameterNames.InitialAlpha);
        initialBeta = sources.GetValueOrDefault(ParameterNames.InitialBeta);
        catchabilities = Array.ConvertAll(coast.Fleets, fleet => sources[ParameterNames.Catchability(fleet)]);
        naturalMortality = sources[ParameterNames.NaturalMortality];
        moveTiming = sources.GetValueOrDefault(ParameterNames.MoveTiming);
        movePrecision = sources.GetValueOrDefault(ParameterNames.MovePrecision);
        moveWeek = sources.GetValueOrDefault(ParameterNames.MoveWeek);
        moveRate = sources.GetValueOrDefault(ParameterNames.MoveRate);
        overdispersion = sources.GetValueOrDefault(ParameterNames.Overdispersion);
    }

    /// <summary>All the parameters, fixed or free.</summary>
    public ParameterDefinition[] Definitions { get; }

    /// <summary>How each of them varies between cohorts, with the settings applied.</summary>
    public List<Hyperdistribution> Distributions { get; } = [];

    /// <summary>The parameters that are estimated, in the order of the general stages' arrays.</summary>
    public List<FreeParameter> Free { get; } = [];

    /// <summary>How each of those varies between cohorts.</summary>
    public List<Hyperdistribution> FreeDistributions { get; } = [];

    /// <summary>How one parameter varies between cohorts, with the settings applied.</summary>
    public Hyperdistribution DistributionOf(string name) =>
        Distributions[Array.FindIndex(Definitions, definition => definition.Name == name)];

    /// <summary>All the parameters by name, given the values of the free ones.</summary>
    public CohortParameters Read(double[] free)
    {
        var byFleet = new double[catchabilities.Length];
        for (var fleet = 0; fleet < byFleet.Length; fleet++)
            byFleet[fleet] = catchabilities[fleet].Read(free);

        return new CohortParameters
        {
            SurvivalPercent = survival.Read(free),
            InitialAlpha = initialAlpha.Read(free),
            InitialBeta = initialBeta.Read(free),
            Catchabilities = byFleet,
            NaturalMortality = naturalMortality.Read(free),
            MoveTiming = moveTiming.Read(free),
            MovePrecision = movePrecision.Read(free),
            MoveWeek = moveWeek.Read(free),
            MoveRate = moveRate.Read(free),
            Overdispersion = overdispersion.Read(free),
        };
    }

    /// <summary>Where a parameter's value comes from: its place among the free ones, or else a fixed value.</summary>
    private readonly record struct Source(int? FreeIndex, double FixedValue)
    {
        public double Read(double[] free) => FreeIndex is int index ? free[index] : FixedValue;
    }
}
