using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>
/// Age classes that share selectivity and natural mortality die alike, and exp(-F s) has only as many values as
/// there are selectivities. So the catch equation is solved over these groups, and not over classes.
/// </summary>
internal sealed class MortalityGroups
{
    public MortalityGroups(Biology biology)
    {
        Selectivities = [.. biology.Classes.Select(age => age.Selectivity).Distinct().Order()];
        Groups = [.. biology.Classes.Select(GroupFor).Distinct().OrderBy(group => group.SelectivityIndex)];
        GroupOfClass = [.. biology.Classes.Select(age => Array.IndexOf(Groups, GroupFor(age)))];
    }

    public double[] Selectivities { get; }

    public Group[] Groups { get; }

    public int[] GroupOfClass { get; }

    private Group GroupFor(AgeClass age) =>
        new(
            Array.IndexOf(Selectivities, age.Selectivity),
            age.Selectivity,
            age.NaturalMortality,
            Portable.Exp(-age.NaturalMortality)
        );

    /// <param name="NaturalSurvival">exp(-M).</param>
    internal readonly record struct Group(
        int SelectivityIndex,
        double Selectivity,
        double NaturalMortality,
        double NaturalSurvival
    );
}
