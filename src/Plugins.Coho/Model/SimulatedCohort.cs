using Pipeline.Numerics.Randomness;

namespace Pipeline.Plugins.Coho.Model;

/// <summary>
/// One simulated season (Newman 2000, section 5.6, step 4). The paper draws from the normals of equations 3.1 and 3.2.
/// We draw whole fish from the binomials and multinomials that those approximate, the survival from release included,
/// so no count is ever negative.
/// </summary>
/// <param name="Survivors">The fish alive as the season opens.</param>
/// <param name="Caught">c_t, by week and area. In the last week it is all the fish that are left.</param>
internal sealed record SimulatedCohort(Coast Coast, double Survivors, double[,] Caught)
{
    /// <summary>The fish in the natal area in the last week.</summary>
    public double Escapement => Caught[Coast.LastWeek, Coast.NatalArea];

    /// <summary>The fish in the other areas in the last week.</summary>
    public double AtSea => Enumerable.Range(0, Coast.AreaCount).Sum(area => Caught[Coast.LastWeek, area]) - Escapement;

    /// <summary>Takes the same random numbers whatever the effort, so that plans do not differ by luck.</summary>
    public static SimulatedCohort Draw(
        HarvestAndMigration model,
        CohortParameters parameters,
        double released,
        double[,,] effort,
        RandomStream random
    )
    {
        var coast = model.Coast;
        var season = Season.WithChances(model, parameters, effort);

        // Section 3.1: survival from release, and the initial distribution.
        var survivors = Binomial(released, Math.Min(1, parameters.SurvivalPercent / 100), random);
        var alive = new double[coast.AreaCount];
        AddMultinomial(survivors, season.Shares, alive, random);

        var caught = new double[coast.Weeks, coast.AreaCount];
        for (var week = 0; week < coast.Weeks; week++)
        {
            // Equation 3.1: last week's survivors move, which gives n_t.
            var arrived = new double[coast.AreaCount];
            for (var from = 0; from < coast.AreaCount; from++)
                AddMultinomial(alive[from], season.Moves[week].Row(from), arrived, random);

            // Equation 3.2: some are caught. Some of the rest then die naturally.
            for (var area = 0; area < coast.AreaCount; area++)
            {
                var harvest = season.Harvest[week][area];
                var survivalIfUncaught = harvest < 1 ? Math.Min(1, season.Survival[week][area] / (1 - harvest)) : 0;
                caught[week, area] = Binomial(arrived[area], harvest, random);
                alive[area] = Binomial(arrived[area] - caught[week, area], survivalIfUncaught, random);
            }
        }

        return new SimulatedCohort(coast, survivors, caught);
    }

    /// <summary>
    /// Each fleet's catch before the last week. Fleets share a cell's catch in proportion to their Fs.
    /// </summary>
    public double[] CatchByFleet(EffortMortality mortality, CohortParameters parameters, double[,,] effort)
    {
        var catches = new double[Coast.Fleets.Length];
        var fishing = new double[Coast.Fleets.Length];
        for (var week = 0; week < Coast.LastWeek; week++)
        {
            for (var area = 0; area < Coast.AreaCount; area++)
            {
                if (Caught[week, area] == 0)
                    continue;

                for (var fleet = 0; fleet < fishing.Length; fleet++)
                {
                    var catchability = parameters.Catchabilities[fleet];
                    fishing[fleet] = mortality.Fishing(catchability, effort[fleet, week, area], area);
                }

                var totalFishing = fishing.Sum();
                for (var fleet = 0; fleet < fishing.Length; fleet++)
                    catches[fleet] += Caught[week, area] * (fishing[fleet] / totalFishing);
            }
        }

        return catches;
    }

    private static double Binomial(double fish, double chance, RandomStream random) =>
        Counts.Binomial(fish, chance, random.NextNormal());

    /// <summary>Shares fish among the areas by a binomial for each. The last possible area gets the rest.</summary>
    public static void AddMultinomial(
        double fish,
        ReadOnlySpan<double> chances,
        Span<double> totals,
        RandomStream random
    )
    {
        var last = chances.LastIndexOfAnyExcept(0.0);
        if (last < 0)
            return;

        var fishLeft = fish;
        var chanceLeft = 1.0;
        for (var area = 0; area < last; area++)
        {
            var chance = chances[area] < chanceLeft ? chances[area] / chanceLeft : 1;
            var going = Binomial(fishLeft, chance, random);
            totals[area] += going;
            fishLeft -= going;
            chanceLeft -= chances[area];
        }

        totals[last] += fishLeft;
    }
}
