using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;

namespace Pipeline.Sdk.Hierarchies.Crossed;

/// <summary>
/// One chain's values of a <see cref="CrossedHierarchy"/>'s quantities, with the updates that move them.
/// </summary>
public sealed class CrossedState
{
    /// <summary>Draws the values from their priors, to start a chain or to simulate.</summary>
    public CrossedState(CrossedHierarchy hierarchy, RandomStream random)
    {
        Hierarchy = hierarchy;
        Hyper = new double[hierarchy.Quantities.Count];
        MemberMeans = new double[hierarchy.MemberCount];

        var scalars = hierarchy.Term.Free.Concat(hierarchy.Factors.Select(factor => factor.Sd));
        foreach (var hyperparameter in scalars.Where(hyperparameter => hyperparameter.IsFree))
            Hyper[hyperparameter.Index] = hyperparameter.Prior.Quantile(random.NextUniform());

        foreach (var factor in hierarchy.Factors)
        {
            foreach (ref var effect in factor.EffectsIn(Hyper))
                effect = factor.Sd.ValueIn(Hyper) * random.NextNormal();
        }

        RefreshMeans();
    }

    /// <summary>The values of the hierarchy's quantities, in their order.</summary>
    public ReadOnlySpan<double> Values => Hyper;

    /// <summary>The mean of each member's value.</summary>
    public ReadOnlySpan<double> Means => MemberMeans;

    /// <summary>Omega2, the standard deviation of a member's value about its mean.</summary>
    public double Sd => Hierarchy.Sd(Hyper);

    internal CrossedHierarchy Hierarchy { get; }

    internal double[] Hyper { get; }

    /// <summary>Whatever changes <see cref="Hyper"/> must bring these up to date.</summary>
    internal double[] MemberMeans { get; }

    /// <summary>Draws a member's distance from its mean.</summary>
    public double DrawDistance(RandomStream random) =>
        Sd * (Hierarchy.HasHeavyTails ? StudentWeights.DrawT(random) : random.NextNormal());

    /// <summary>
    /// Adds to each log ratio that of a member's density at a proposed value to that at its current one.
    /// </summary>
    /// <param name="means">Those of <see cref="Means"/>, or of other members that only follow the hierarchy.</param>
    /// <param name="power">The power to which each ratio is raised.</param>
    public void AddLogRatios(
        ReadOnlySpan<double> means,
        ReadOnlySpan<double> proposed,
        ReadOnlySpan<double> current,
        Span<double> logRatios,
        double power = 1
    ) => new MemberDensity(Sd, Hierarchy.HasHeavyTails, power).AddLogRatios(means, proposed, current, logRatios);

    /// <summary>The effects of the grouping that has this name, or null if there is no such grouping.</summary>
    public GroupEffects? EffectsOf(string grouping)
    {
        var factor = Array.Find(Hierarchy.Factors, one => one.Grouping.Name == grouping);
        return factor is null ? null : new GroupEffects(this, factor);
    }

    /// <summary>Omega, as the effect of one group that holds every member. It is null if omega is fixed.</summary>
    public GroupEffects? OverallEffect() => Hierarchy.Term.Omega.IsFree ? new GroupEffects(this, factor: null) : null;

    /// <summary>
    /// The updates of the hierarchy given its members' values. They need no likelihood, so they cost little. Make them
    /// in every sweep, together and in this order.
    /// </summary>
    public IReadOnlyList<Update> Updates(IMemberValues values) => CollapsedUpdates.Of(this, values);

    /// <summary>
    /// Updates that move a hyperparameter and carry its members along. Add them where many members have few data,
    /// since those members and the hyperparameters otherwise hold each other in place (Yu and Meng 2011).
    /// </summary>
    /// <param name="period">Each takes all the members' likelihoods, so it waits for at least so many sweeps.</param>
    public IReadOnlyList<Update> CarryingUpdates(IMemberValues values, int period) =>
        CarryingMove.All(this, values, period);

    /// <summary>Computes <see cref="Means"/> afresh.</summary>
    internal void RefreshMeans()
    {
        var means = MemberMeans;
        Array.Clear(means);
        foreach (var coefficient in Hierarchy.Coefficients)
        {
            var value = coefficient.Hyperparameter.ValueIn(Hyper);
            var multiples = coefficient.Multiples;
            for (var member = 0; member < means.Length; member++)
                means[member] += value * multiples[member];
        }

        foreach (var factor in Hierarchy.Factors)
        {
            var effects = factor.EffectsIn(Hyper);
            var groups = factor.GroupByMember;
            for (var member = 0; member < means.Length; member++)
                means[member] += effects[groups[member]];
        }
    }
}
