using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Hierarchies.Crossed;

/// <summary>
/// The mean of one member's value, given the values of a <see cref="CrossedHierarchy"/>'s quantities.
/// </summary>
public delegate double MemberMean(ReadOnlySpan<double> values);

/// <summary>
/// A normal <see cref="Hyperdistribution"/> whose members are grouped in several ways at once, such as by stream and
/// by year. A member's value has the standard deviation omega2, about omega plus its covariates' effects plus an
/// effect for each of its groups. Give each chain of an <see cref="IBayesianModel"/> a <see cref="CrossedState"/> of
/// it. Your own updates then move the members, and the state's move the rest.
/// </summary>
public sealed class CrossedHierarchy
{
    private readonly List<Quantity> quantities = [];

    /// <summary>Declares the hierarchy of one parameter.</summary>
    /// <param name="parameter">Its name, and its spread, which sets the vague priors and the first steps.</param>
    /// <param name="distribution">The priors of omega, omega2 and the slopes. Its family is taken to be normal.</param>
    /// <param name="groupings">There may be none.</param>
    /// <param name="members">Those whose values inform the hierarchy. There must be at least one.</param>
    public CrossedHierarchy(
        FreeParameter parameter,
        Hyperdistribution distribution,
        IReadOnlyList<Grouping> groupings,
        IReadOnlyList<CrossedMember> members
    )
    {
        var normal = distribution with { Family = HyperFamily.Normal };
        Term = new HyperTerm(parameter, normal, [.. members.Select(member => member.Covariates)], firstIndex: 0);
        quantities.AddRange(Term.Free.Select(hyperparameter => hyperparameter.Search.Quantity));

        var slopes = Term.Effects.Select(effect => SlopeOf(effect, members));
        Coefficients = [new Coefficient(Term.Omega, _ => 1, members), .. slopes];
        Factors = [.. groupings.Select(grouping => AddFactor(grouping, members))];
        MemberCount = members.Count;
    }

    /// <summary>
    /// The hyperparameters that are not fixed: omega, omega2 and the slopes, and then each grouping's standard
    /// deviation and effects, such as <c>year_sd[timing]</c> and <c>year_effect[timing,1993]</c>.
    /// </summary>
    public IReadOnlyList<Quantity> Quantities => quantities;

    /// <summary>
    /// Whether a member varies about its mean by Student's t with five degrees of freedom, whose scale is omega2. One
    /// very unusual member then neither drags its groups' effects along, nor is forced back to them.
    /// </summary>
    public bool HasHeavyTails { get; init; }

    internal HyperTerm Term { get; }

    internal Coefficient[] Coefficients { get; }

    internal Factor[] Factors { get; }

    internal int MemberCount { get; }

    /// <summary>The member need not be one of those that inform the hierarchy, so this also predicts.</summary>
    public MemberMean MeanOf(CrossedMember member)
    {
        var multiples = Array.ConvertAll(Coefficients, coefficient => coefficient.MultipleOf(member));
        var effectIndices = Array.ConvertAll(Factors, factor => factor.EffectIndex(factor.GroupOf(member)));
        return Mean;

        double Mean(ReadOnlySpan<double> values)
        {
            var mean = 0.0;
            for (var i = 0; i < multiples.Length; i++)
                mean += multiples[i] * Coefficients[i].Hyperparameter.ValueIn(values);
            foreach (var index in effectIndices)
                mean += values[index];
            return mean;
        }
    }

    /// <summary>Omega2, given the values of <see cref="Quantities"/>.</summary>
    public double Sd(ReadOnlySpan<double> values) => Term.Omega2.ValueIn(values);

    private static Coefficient SlopeOf(CovariateEffect effect, IReadOnlyList<CrossedMember> members) =>
        new(effect.Slope, member => member.Covariates[effect.Covariate] - effect.Average, members);

    private Factor AddFactor(Grouping grouping, IReadOnlyList<CrossedMember> members)
    {
        var sdName = $"{grouping.Name}_sd[{Term.Name}]";
        var sd = new Hyperparameter(sdName, grouping.Sd, isLog: true, spread: 1, quantities.Count);
        if (sd.IsFree)
            quantities.Add(sd.Search.Quantity);

        var effect = new Quantity($"{grouping.Name}_effect[{Term.Name}]");
        quantities.AddRange(grouping.Labels.Select(effect.In));
        return new Factor(grouping, sd, members);
    }
}
