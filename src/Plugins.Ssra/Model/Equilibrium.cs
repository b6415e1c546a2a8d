namespace Pipeline.Plugins.Ssra.Model;

/// <summary>The stock that one recruit a year and a constant F lead to.</summary>
internal static class Equilibrium
{
    /// <summary>
    /// The number in each class, without this year's recruits. At F = 0 it is the bracket in N_1 of Conn (2008),
    /// section 2.1, bullet 1, after its leading 1: exp(-M_1), exp(-(M_1 + M_2)) and so on, shared between the sexes.
    /// </summary>
    /// <remarks>
    /// Misprint: the paper's bracket has A + 1 entries for A ages. Its last but one is the fish that have just reached
    /// age A, and its p_A is all those older. The plus group is the sum of the two.
    /// </remarks>
    public static double[] Survivors(Biology biology, double f)
    {
        var survivors = new double[biology.Classes.Length];
        for (var sex = 0; sex < biology.Sexes; sex++)
        {
            var plusGroup = biology.PlusGroup(sex);
            var cohort = biology.ShareOfEachSex;
            for (var i = biology.YoungestClass(sex); i < plusGroup; i++)
            {
                cohort *= biology.Classes[i].Survival(f);
                survivors[i + 1] = cohort;
            }

            // This is p_A = exp(-(M_1 + ... + M_A)) / (1 - exp(-M_A)), the sum of a geometric series.
            var plusSurvival = biology.Classes[plusGroup].Survival(f);
            survivors[plusGroup] += cohort * plusSurvival / (1 - plusSurvival);
        }

        return survivors;
    }

    /// <summary>
    /// The SSB and the yearly landings: the sums of section 2.1, bullets 4 and 2, over the equilibrium numbers.
    /// </summary>
    public static PerRecruit At(Biology biology, double f)
    {
        var survivors = Survivors(biology, f);
        var spawners = biology.SpawningOutputOfRecruit;
        var yield = 0.0;
        for (var i = 0; i < survivors.Length; i++)
        {
            var age = biology.Classes[i];
            spawners += survivors[i] * age.SpawningOutput;

            // This is the term of CatchEquation.Landings. It multiplies F by s first, so its last bit can differ.
            var numbers = survivors[i] + RecruitsIn(biology, i);
            var fishingMortality = f * age.Selectivity;
            yield += numbers * age.Weight * fishingMortality / age.TotalMortality(f) * (1 - age.Survival(f));
        }

        return new PerRecruit(spawners, yield);
    }

    /// <summary>The weight of an unfished stock for each recruit, with its males and its immature fish.</summary>
    public static double UnfishedBiomassPerRecruit(Biology biology)
    {
        var survivors = Survivors(biology, f: 0);
        var biomass = 0.0;
        for (var i = 0; i < survivors.Length; i++)
            biomass += (survivors[i] + RecruitsIn(biology, i)) * biology.Classes[i].Weight;
        return biomass;
    }

    private static double RecruitsIn(Biology biology, int ageClass) =>
        biology.IsYoungest(ageClass) ? biology.ShareOfEachSex : 0;
}

/// <summary>The SSB and the yield that one recruit gives over its life, at a constant F.</summary>
internal readonly record struct PerRecruit(double Spawners, double Yield)
{
    /// <summary>The spawning potential ratio: the SSB of a recruit, over what it would be with no fishing.</summary>
    public double Spr(Biology biology) => Spawners / biology.UnfishedSpawnersPerRecruit;
}
