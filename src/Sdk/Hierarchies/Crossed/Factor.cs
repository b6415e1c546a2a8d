namespace Pipeline.Sdk.Hierarchies.Crossed;

/// <summary>A grouping laid out for a chain: each member's group, and where the groups' effects are kept.</summary>
internal sealed class Factor
{
    private readonly Dictionary<string, int> groupsByLabel;
    private readonly int firstEffect;

    /// <param name="sd">The standard deviation of the effects, which are kept after it.</param>
    public Factor(Grouping grouping, Hyperparameter sd, IReadOnlyList<CrossedMember> members)
    {
        Grouping = grouping;
        Sd = sd;
        firstEffect = sd.IsFree ? sd.Index + 1 : sd.Index;
        groupsByLabel = grouping.Labels.Index().ToDictionary(group => group.Item, group => group.Index);
        GroupByMember = [.. members.Select(GroupOf)];
    }

    public Grouping Grouping { get; }

    public Hyperparameter Sd { get; }

    public int GroupCount => groupsByLabel.Count;

    public int[] GroupByMember { get; }

    public int GroupOf(CrossedMember member) => groupsByLabel[member.Groups[Grouping.Name]];

    /// <summary>The place of a group's effect among the hyperparameters.</summary>
    public int EffectIndex(int group) => firstEffect + group;

    public Span<double> EffectsIn(double[] hyper) => hyper.AsSpan(firstEffect, GroupCount);
}
