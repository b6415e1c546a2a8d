using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>
/// Age classes that share selectivity and natural mortality die alike, and exp(-F s) has only as many values as
/// there are selectivities. So the kernels work out mortality for these groups, and not for every class.
/// </summary>
internal sealed class MortalityGroups
{
    public MortalityGroups(Biology biology)
    {
        Selectivities = [.. biology.Classes.Select(age => age.Selectivity).Distinct().Order()];
        Groups = [.. biology.Classes.Select(GroupFor).Distinct().OrderBy(group => group.SelectivityIndex)];
        GroupOfClass = [.. biology.Classes.Select(age => Array.IndexOf(Groups, GroupFor(age)))];
    }

    /// <summary>The distinct selectivities, lowest first.</summary>
    public double[] Selectivities { get; }

    public Group[] Groups { get; }

    /// <summary>Each age class's place in <see cref="Groups"/>.</summary>
    public int[] GroupOfClass { get; }

    private Group GroupFor(AgeClass age) =>
        new(
            Array.IndexOf(Selectivities, age.Selectivity),
            age.Selectivity,
            age.NaturalMortality,
            Portable.Exp(-age.NaturalMortality)
        );

    /// <summary>What the age classes of one group share.</summary>
    /// <param name="SelectivityIndex">Its selectivity's place in <see cref="Selectivities"/>.</param>
    /// <param name="NaturalSurvival">exp(-M).</param>
    internal readonly record struct Group(
        int SelectivityIndex,
        double Selectivity,
        double NaturalMortality,
        double NaturalSurvival
    );
}
