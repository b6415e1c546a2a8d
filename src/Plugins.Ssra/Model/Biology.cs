namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// A stock's age classes, which are the known inputs, phi, of Conn (2008), section 2.1. Each sex runs from its
/// recruits to its plus group (section 3), and a sum over a in the paper is a sum over <see cref="Classes"/>.
/// </summary>
/// <remarks>Extension: the paper has two sexes of ages 1 to 11. Here there may be one sex, and any ages.</remarks>
internal sealed class Biology
{
    /// <param name="sexes">The females' classes, youngest first, and then any males'.</param>
    /// <param name="recruitsSpawn">Whether SSB counts the year's recruits. It does with a recruitment lag.</param>
    public Biology(IReadOnlyList<AgeClass[]> sexes, int firstAge = 1, bool recruitsSpawn = false)
    {
        FirstAge = firstAge;
        RecruitsSpawn = recruitsSpawn;
        Classes = [.. sexes.SelectMany(ages => ages)];
        Sexes = sexes.Count;
        Ages = sexes[0].Length;
        UnfishedSpawnersPerRecruit = Equilibrium.At(this, f: 0).Spawners;
    }

    /// <summary>The females from youngest to oldest, and then any males likewise.</summary>
    public AgeClass[] Classes { get; }

    public int Sexes { get; }

    /// <summary>The number of classes of each sex: the paper's A.</summary>
    public int Ages { get; }

    /// <summary>The age at which fish recruit.</summary>
    public int FirstAge { get; }

    public bool RecruitsSpawn { get; }

    /// <summary>
    /// Phi_0, the SSB that one recruit gives over an unfished life. The paper uses it in section 2.1, bullet 4,
    /// without defining it.
    /// </summary>
    public double UnfishedSpawnersPerRecruit { get; }

    public AgeClass YoungestFemales => Classes[0];

    public bool HasFecundity => YoungestFemales.Fecundity is not null;

    /// <summary>Each sex's share of the recruits: the sex ratio of 0.5 in section 3.</summary>
    public double ShareOfEachSex => 1.0 / Sexes;

    /// <summary>The SSB that one recruit, which may be of either sex, adds in its first year.</summary>
    public double SpawningOutputOfRecruit => RecruitsSpawn ? YoungestFemales.SpawningOutput / Sexes : 0;

    public int YoungestClass(int sex) => sex * Ages;

    public int PlusGroup(int sex) => YoungestClass(sex) + Ages - 1;

    public bool IsYoungest(int ageClass) => ageClass % Ages == 0;

    public bool IsPlusGroup(int ageClass) => (ageClass + 1) % Ages == 0;

    public bool IsFemale(int ageClass) => ageClass < Ages;

    public int AgeOf(int ageClass) => FirstAge + ageClass % Ages;

    /// <summary>The class that a class's survivors are in next year.</summary>
    public int NextClass(int ageClass) => IsPlusGroup(ageClass) ? ageClass : ageClass + 1;

    /// <summary>The same stock with every M_a multiplied by a scale.</summary>
    public Biology WithMortalityTimes(double scale)
    {
        var scaled = Classes.Select(age => age with { NaturalMortality = scale * age.NaturalMortality });
        return new Biology([.. scaled.Chunk(Ages)], FirstAge, RecruitsSpawn);
    }
}
