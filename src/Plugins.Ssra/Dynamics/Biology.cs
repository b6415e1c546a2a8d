using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>One age of one sex.</summary>
/// <param name="Weight">In the landings' unit.</param>
/// <param name="Maturity">Zero for males.</param>
internal readonly record struct AgeClass(
    double NaturalMortality,
    double Selectivity,
    double Weight,
    double Maturity,
    double? Fecundity = null
)
{
    public double SpawningWeight => Maturity * (Fecundity ?? Weight);
}

/// <summary>The spawning biomass and yield that one recruit gives over its life, at a constant F.</summary>
internal readonly record struct PerRecruit(double Spawners, double Yield);

/// <summary>A stock's age classes: each sex from its recruits to its plus group, which share recruits evenly.</summary>
internal sealed class Biology
{
    /// <param name="recruitsSpawn">Whether SSB counts the year's recruits.</param>
    public Biology(IReadOnlyList<AgeClass[]> sexes, int firstAge = 1, bool recruitsSpawn = false)
    {
        (FirstAge, RecruitsSpawn) = (firstAge, recruitsSpawn);
        Classes = [.. sexes.SelectMany(ages => ages)];
        Sexes = sexes.Count;
        Ages = sexes[0].Length;
        UnfishedSpawnersPerRecruit = At(0).Spawners;
    }

    /// <summary>Sex after sex, youngest first.</summary>
    public AgeClass[] Classes { get; }

    public int Sexes { get; }

    public int Ages { get; }

    public int FirstAge { get; }

    public bool RecruitsSpawn { get; }

    public bool HasFecundity => Classes[0].Fecundity is not null;

    public double UnfishedSpawnersPerRecruit { get; }

    /// <summary>The SSB that one recruit of either sex adds in its first year.</summary>
    public double RecruitSpawningWeight => RecruitsSpawn ? Classes[0].SpawningWeight / Sexes : 0;

    public string Label(int i) => $"{(Sexes == 1 ? "" : i < Ages ? "female," : "male,")}{FirstAge + i % Ages}";

    public Biology WithMortalityTimes(double scale) =>
        new(
            [.. Classes.Select(age => age with { NaturalMortality = scale * age.NaturalMortality }).Chunk(Ages)],
            FirstAge,
            RecruitsSpawn
        );

    /// <summary>The class that a class's survivors are in next year.</summary>
    public int NextClass(int i) => (i + 1) % Ages == 0 ? i : i + 1;

    /// <summary>The equilibrium number in each class for one recruit a year, not counting this year's recruits.</summary>
    public double[] Survivors(double f)
    {
        var survivors = new double[Classes.Length];
        for (var first = 0; first < Classes.Length; first += Ages)
        {
            var entering = 1.0 / Sexes;
            var plus = first + Ages - 1;
            for (var i = first; i < plus; i++)
                survivors[i + 1] = entering *= Survival(i, f);
            survivors[plus] += entering * Survival(plus, f) / (1 - Survival(plus, f));
        }

        return survivors;
    }

    public PerRecruit At(double f)
    {
        var survivors = Survivors(f);
        var spawners = RecruitSpawningWeight;
        var yield = 0.0;
        for (var i = 0; i < Classes.Length; i++)
        {
            var fishing = f * Classes[i].Selectivity;
            var numbers = survivors[i] + (i % Ages == 0 ? 1.0 / Sexes : 0);
            spawners += survivors[i] * Classes[i].SpawningWeight;
            yield +=
                numbers * Classes[i].Weight * fishing / (fishing + Classes[i].NaturalMortality) * (1 - Survival(i, f));
        }

        return new PerRecruit(spawners, yield);
    }

    public double Survival(int i, double f) => Portable.Exp(-Classes[i].NaturalMortality - f * Classes[i].Selectivity);
}
