using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>
/// One parameter's term in a hierarchy: the family of its distribution between groups, and that distribution's
/// hyperparameters. These are omega, omega2, a slope for each covariate, and any correlation with another parameter.
/// </summary>
internal sealed class HyperTerm
{
    /// <summary>About how far a first guess at a correlation may be out.</summary>
    private const double CorrelationSpread = 0.5;

    private readonly List<Hyperparameter> free = [];
    private readonly List<CovariateEffect> effects = [];
    private readonly int firstIndex;

    /// <param name="covariatesByGroup">Each group's covariates, by name.</param>
    /// <param name="firstIndex">How many free hyperparameters the model's earlier terms have.</param>
    public HyperTerm(
        FreeParameter parameter,
        Hyperdistribution distribution,
        IReadOnlyList<IReadOnlyDictionary<string, double>> covariatesByGroup,
        int firstIndex
    )
    {
        this.firstIndex = firstIndex;
        Parameter = parameter;
        Distribution = distribution;
        Family = distribution.Family ?? HyperFamily.Gamma;
        Upper = distribution.Upper ?? 1;
        Support = new FamilySupport(Family, Upper, parameter.Spread);

        // A normal's mean has the parameter's own units. Every other omega moves on the log scale, which has none.
        var omegaSpread = IsNormal ? parameter.Spread : 1;
        var omegaPrior = distribution.Omega ?? VaguePriors.Omega(Family, parameter);
        Omega = AddHyperparameter($"omega[{Name}]", omegaPrior, isLog: !IsNormal, omegaSpread);

        var omega2Prior = distribution.Omega2 ?? VaguePriors.Omega2(Family, parameter);
        Omega2 = AddHyperparameter($"omega2[{Name}]", omega2Prior, isLog: true, spread: 1);

        foreach (var covariate in distribution.Covariates)
        {
            var values = covariatesByGroup.Select(group => group[covariate]).ToArray();
            var slopeSpread = omegaSpread / Sample.Sd(values);
            var slopePrior = distribution.Slope ?? VaguePriors.Slope(slopeSpread);
            var slope = AddHyperparameter($"slope[{Name},{covariate}]", slopePrior, isLog: false, slopeSpread);
            effects.Add(new CovariateEffect(covariate, Sample.Mean(values), slope));
        }

        if (distribution.CorrelatedWith is { } partner)
        {
            var prior = distribution.Correlation ?? VaguePriors.Correlation();
            Correlation = AddHyperparameter($"correlation[{Name},{partner}]", prior, isLog: false, CorrelationSpread);
        }
    }

    /// <summary>The parameter that varies between groups.</summary>
    public FreeParameter Parameter { get; }

    public string Name => Parameter.Quantity.Name;

    /// <summary>The settings that the term was made from.</summary>
    public Hyperdistribution Distribution { get; }

    public HyperFamily Family { get; }

    /// <summary>The top of a beta's range.</summary>
    public double Upper { get; }

    public FamilySupport Support { get; }

    public Hyperparameter Omega { get; }

    public Hyperparameter Omega2 { get; }

    /// <summary>Null unless the settings name a parameter with which this one is correlated.</summary>
    public Hyperparameter? Correlation { get; }

    /// <summary>The hyperparameters that are estimated, in the order omega, omega2, slopes, correlation.</summary>
    public IReadOnlyList<Hyperparameter> Free => free;

    public IReadOnlyList<CovariateEffect> Effects => effects;

    /// <summary>Whether the settings fix the spread between groups, and no covariate adds to it.</summary>
    public bool HasFixedSpread => !Omega2.IsFree && effects.Count == 0;

    /// <summary>Whether omega2 is fixed by the model's default, and not by the user.</summary>
    public bool HasDefaultScale => !Omega2.IsFree && Distribution.HasDefaultOmega2;

    private bool IsNormal => Family == HyperFamily.Normal;

    /// <summary>The parameter's distribution in a group that has these covariates.</summary>
    /// <param name="hyper">The values of all the model's free hyperparameters.</param>
    public GroupDensity Density(double[] hyper, IReadOnlyDictionary<string, double> covariates)
    {
        var shift = 0.0;
        foreach (var effect in effects)
            shift += effect.Slope.ValueIn(hyper) * (covariates[effect.Covariate] - effect.Average);

        var averageOmega = Omega.ValueIn(hyper);
        var groupOmega = IsNormal ? averageOmega + shift : averageOmega * Portable.Exp(shift);
        return new GroupDensity(Family, groupOmega, Omega2.ValueIn(hyper), Upper);
    }

    /// <summary>The parameter's distribution in a group whose covariates are all at their averages.</summary>
    public GroupDensity AverageDensity(double[] hyper) =>
        new(Family, Omega.ValueIn(hyper), Omega2.ValueIn(hyper), Upper);

    private Hyperparameter AddHyperparameter(string name, Prior prior, bool isLog, double spread)
    {
        var hyperparameter = new Hyperparameter(name, prior, isLog, spread, firstIndex + free.Count);
        if (hyperparameter.IsFree)
            free.Add(hyperparameter);
        return hyperparameter;
    }
}
