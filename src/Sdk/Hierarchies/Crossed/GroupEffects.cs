namespace Pipeline.Sdk.Hierarchies.Crossed;

/// <summary>
/// Parts of the members' means in a <see cref="CrossedState"/>, for a model's own update that moves them. They are one
/// grouping's effects, or else omega as the effect of a single group that holds every member.
/// </summary>
public sealed class GroupEffects
{
    private readonly CrossedState state;

    /// <summary>Null for omega.</summary>
    private readonly Factor? factor;

    private readonly int[] groupByMember;
    private readonly double[] shiftsTaken;

    internal GroupEffects(CrossedState state, Factor? factor)
    {
        this.state = state;
        this.factor = factor;
        groupByMember = factor?.GroupByMember ?? new int[state.Hierarchy.MemberCount];
        shiftsTaken = new double[factor?.GroupCount ?? 1];
    }

    /// <summary>How many groups there are.</summary>
    public int Count => shiftsTaken.Length;

    /// <summary>Each member's group, as an index into <see cref="Grouping.Labels"/>.</summary>
    public ReadOnlySpan<int> GroupByMember => groupByMember;

    private Hyperparameter Omega => state.Hierarchy.Term.Omega;

    /// <summary>The log ratio of an effect's prior density after a shift to that before it.</summary>
    public double LogPriorRatio(int group, double shift)
    {
        var effect = state.Hyper[IndexOf(group)];
        if (factor is null)
            return Omega.LogPriorRatio(effect + shift, effect);

        var sd = factor.Sd.ValueIn(state.Hyper);
        return (effect * effect - (effect + shift) * (effect + shift)) / (2 * sd * sd);
    }

    /// <summary>Shifts the effects of the groups that are marked, and so the means of their members.</summary>
    public void Shift(double[] shifts, bool[] accepted)
    {
        for (var group = 0; group < shiftsTaken.Length; group++)
        {
            shiftsTaken[group] = accepted[group] ? shifts[group] : 0;
            state.Hyper[IndexOf(group)] += shiftsTaken[group];
        }

        var means = state.MemberMeans;
        for (var member = 0; member < means.Length; member++)
            means[member] += shiftsTaken[groupByMember[member]];
    }

    private int IndexOf(int group) => factor?.EffectIndex(group) ?? Omega.Index;
}
