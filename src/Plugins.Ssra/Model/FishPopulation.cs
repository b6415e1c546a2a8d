using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// One stock's numbers at age, N, carried from year to year by the model of Conn (2008), "the paper" in this folder.
/// A year is <see cref="Recruit"/>, then <see cref="SolveForF"/>, then <see cref="Predict"/> for any index, and then
/// <see cref="Survive"/>. The paper does not number its equations, so they are cited by section and bullet:
/// <code>
/// Section        Equation                                 Where
/// 2.1            The parameters, theta                    StockParameters
/// 2.1            The known inputs, phi: M, s, w and m     AgeClass, Biology
/// 2.1, bullet 1  The first year's numbers, N_1 and p_A    InitialState, Equilibrium.Survivors
/// 2.1, bullet 2  The landings L_t, and F_t from them      CatchEquation
/// 2.1, bullet 2  Survival to N_{t+1}                      FishPopulation.Survive, AgeClass.Survival
/// 2.1, bullet 3  The numbers at mid-year                  AbundanceIndex.Predicted, AgeClass.SurvivalUntil
/// 2.1, bullet 4  The recruits, N_{t+1,1}                  FishPopulation.Recruit, BevertonHolt
/// 2.1, bullet 4  Phi_0                                    Biology.UnfishedSpawnersPerRecruit
/// 2.1, bullet 4  SSB_t                                    FishPopulation.SpawnersAmongSurvivors
/// 2.2            The index, I_t                           AbundanceIndex
/// 2.2            lambda_t, its error and its likelihood   GradientLikelihood
/// 2.2, step 2    A particle's first state                 FishPopulation.Initial
/// 2.2, step 3    The deviation, epsilon_t                 RecruitmentDeviation
/// 2.2, step 4    A particle's weight, w_p                 ParticleWeight
/// 2.3            Z_t and its likelihood                   MortalityLikelihood
/// 4              The uniform priors on F_t                ParticleWeight.IsPossible
/// 4              The landings before the records begin    LandingsRamp
/// 4              F_msy and SSB_msy                        YieldCurve, Equilibrium.At
/// 4              Stock status                             StatusRule, StockStatus
/// </code>
/// </summary>
/// <remarks>
/// <para>
/// Steps 1, 5 and 6 of section 2.2, which draw, resample and repeat, are the same for any model and belong to the
/// general particle filter. The priors and values at age of sections 3 and 4 are data, which the user gives.
/// </para>
/// <para>
/// A remark that begins "Misprint", "Departure" or "Extension" says how the code differs from the paper. These types
/// are extensions as a whole: <see cref="LevelLikelihood"/>, <see cref="Catchability"/>,
/// <see cref="DepensatoryCurve"/>, <see cref="DepensationPrior"/> and <see cref="AgeCurves"/>.
/// </para>
/// <para>
/// Stored runs are reproduced bit for bit, so even an exact rearrangement of a formula here can change a result.
/// </para>
/// </remarks>
internal sealed class FishPopulation
{
    private readonly Productivity productivity;
    private readonly Biology biology;
    private readonly double[] numbers;
    private readonly double[] pastSpawners;

    /// <summary>A stock at the start of a year, before that year's recruits arrive.</summary>
    /// <param name="survivors">The number in each age class.</param>
    /// <param name="pastSpawners">Last year's SSB, then the year before's, as far back as the recruitment lag.</param>
    public FishPopulation(Productivity productivity, ReadOnlySpan<double> survivors, ReadOnlySpan<double> pastSpawners)
    {
        this.productivity = productivity;
        this.pastSpawners = pastSpawners.ToArray();
        biology = productivity.Biology;
        numbers = survivors.ToArray();
    }

    /// <summary>N_{t,a}, in the order of <see cref="Biology.Classes"/>.</summary>
    public ReadOnlySpan<double> Numbers => numbers;

    /// <summary>SSB_t, at the start of the year. <see cref="Recruit"/> sets it.</summary>
    public double Ssb { get; private set; }

    /// <summary>The stock before the first year's recruits arrive (section 2.2, step 2).</summary>
    public static FishPopulation Initial(Productivity productivity, int recruitmentLag, double highestF)
    {
        var pastSpawners = new double[recruitmentLag];
        Array.Fill(pastSpawners, InitialState.Spawners(productivity));
        return new FishPopulation(productivity, InitialState.Survivors(productivity, highestF), pastSpawners);
    }

    /// <summary>
    /// Begins a year by adding its recruits, and returns their number (section 2.1, bullet 4):
    /// N_{t+1,1} = epsilon_t times the recruitment curve at SSB_{t+1}. The sexes share them evenly (section 3).
    /// </summary>
    /// <remarks>
    /// Extension: with a recruitment lag, the parents are the SSB of so many years before. The paper's lag is 0.
    /// </remarks>
    /// <param name="logDeviation">ln epsilon_t, from <see cref="RecruitmentDeviation"/>, or 0 for none.</param>
    public double Recruit(double logDeviation)
    {
        var olderSpawners = SpawnersAmongSurvivors();
        var parents = pastSpawners.Length == 0 ? olderSpawners : pastSpawners[^1];
        var recruits = productivity.ExpectedRecruits(parents) * Portable.Exp(logDeviation);
        for (var sex = 0; sex < biology.Sexes; sex++)
            numbers[biology.YoungestClass(sex)] += recruits / biology.Sexes;

        Ssb = olderSpawners + recruits * biology.SpawningOutputOfRecruit;
        RememberSpawners();
        return recruits;
    }

    /// <summary>L_t, if this year is fished at the given F (section 2.1, bullet 2).</summary>
    public double Landings(double f) => CatchEquation.Landings(biology.Classes, numbers, f);

    /// <summary>The F_t that takes the landings, or null if none up to the highest does (the same bullet).</summary>
    public double? SolveForF(double landings, double highestF) =>
        CatchEquation.SolveForF(biology.Classes, numbers, landings, highestF);

    /// <summary>I_t / q, if this year is fished at the given F (section 2.1, bullet 3, and section 2.2).</summary>
    public double Predict(AbundanceIndex index, double f) => index.Predicted(biology.Classes, numbers, f);

    /// <summary>Ends a year (section 2.1, bullet 2): N_{t+1,a+1} = N_{t,a} exp(-(F_t s_a + M_a)).</summary>
    /// <remarks>
    /// Misprint: the paper has N_{t+1,a} on the left, so its fish never age. Departure: it gives no rule for the plus
    /// group. Here the plus group keeps its own survivors, and gains those of the age below.
    /// </remarks>
    public void Survive(double f)
    {
        // The oldest go first, so that each class has been emptied when its younger fish arrive.
        for (var i = numbers.Length - 1; i >= 0; i--)
        {
            var survivors = numbers[i] * biology.Classes[i].Survival(f);
            numbers[i] = 0;
            numbers[biology.NextClass(i)] += survivors;
        }
    }

    /// <summary>SSB_t = sum over a of N_{t,a} m_a w_a (section 2.1, bullet 4), for females only (section 3).</summary>
    /// <remarks>
    /// Departure: the paper's sum includes the recruits, whose number depends on that very sum. Its recruits are
    /// immature, so they add nothing. Here they are left out unless there is a recruitment lag, and then
    /// <see cref="Recruit"/> adds them.
    /// </remarks>
    private double SpawnersAmongSurvivors()
    {
        var spawners = 0.0;
        for (var female = 0; female < biology.Ages; female++)
            spawners += numbers[female] * biology.Classes[female].SpawningOutput;
        return spawners;
    }

    private void RememberSpawners()
    {
        if (pastSpawners.Length == 0)
            return;

        for (var back = pastSpawners.Length - 1; back > 0; back--)
            pastSpawners[back] = pastSpawners[back - 1];
        pastSpawners[0] = Ssb;
    }
}
