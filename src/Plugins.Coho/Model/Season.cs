using System.Runtime.CompilerServices;
using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Plugins.Coho.Model;

/// <summary>
/// One cohort's matrices for equations 3.1 and 3.2 of Newman (2000), and the abundance that they lead one to expect.
/// The index <c>week</c> counts from 0, so it is the paper's t - 1. One thread uses a season at a time.
/// </summary>
internal sealed class Season(HarvestAndMigration model)
{
    public Coast Coast { get; } = model.Coast;

    /// <summary>Each area's share of the survivors, in the week before fishing.</summary>
    public double[] Shares { get; } = new double[model.Coast.AreaCount];

    /// <summary>n_0, by area.</summary>
    public double[] Start { get; } = new double[model.Coast.AreaCount];

    /// <summary>M_t, as <c>Moves[week][from, to]</c>.</summary>
    public SquareMatrix[] Moves { get; } =
    [.. Enumerable.Range(0, model.Coast.Weeks).Select(_ => new SquareMatrix(model.Coast.AreaCount))];

    /// <summary>The diagonal of H_t, by week and area.</summary>
    public double[][] Harvest { get; } = ByWeekAndArea(model.Coast);

    /// <summary>The chance of outliving each week, by week and area. It is the diagonal of S_(t+1).</summary>
    public double[][] Survival { get; } = ByWeekAndArea(model.Coast);

    /// <summary>e_t, the mean of n_t before any recovery is seen, by week and area.</summary>
    public double[][] Expected { get; } = ByWeekAndArea(model.Coast);

    /// <summary>A cohort's whole season.</summary>
    public static Season Of(HarvestAndMigration model, CohortParameters parameters, Cohort cohort)
    {
        var season = WithChances(model, parameters, cohort.Effort);
        season.SetStart(parameters, cohort.Released);
        season.SetExpected();
        return season;
    }

    /// <summary>
    /// A season with one fish's chances alone, and so no <see cref="Start"/> or <see cref="Expected"/>.
    /// </summary>
    public static Season WithChances(HarvestAndMigration model, CohortParameters parameters, double[,,] effort)
    {
        var season = new Season(model);
        season.SetShares(parameters);
        season.SetMortality(parameters, effort);
        season.SetMoves(parameters);
        return season;
    }

    public void SetShares(CohortParameters parameters) => model.Initial.FillShares(parameters, Shares);

    /// <summary>Section 3.1: n_0 is the R theta_s survivors, shared among the areas.</summary>
    public void SetStart(CohortParameters parameters, double released)
    {
        var survivors = released * parameters.SurvivalPercent / 100;
        for (var area = 0; area < Start.Length; area++)
            Start[area] = survivors * Shares[area];
    }

    /// <summary>Section 3.2: S and H follow from the effort, but in the last week every fish is counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetMortality(CohortParameters parameters, double[,,] effort)
    {
        var natural = EffortMortality.Natural(parameters);
        for (var week = 0; week < Coast.LastWeek; week++)
        {
            for (var area = 0; area < Coast.AreaCount; area++)
            {
                var fishing = TotalFishing(parameters.Catchabilities, effort, week, area);
                var chances = EffortMortality.Chances(natural, fishing);
                Harvest[week][area] = chances.Harvest;
                Survival[week][area] = chances.Survival;
            }
        }

        Array.Fill(Harvest[Coast.LastWeek], 1);
    }

    /// <summary>Section 3.3: M_t for t from 1 to T.</summary>
    public void SetMoves(CohortParameters parameters)
    {
        for (var week = 0; week < Moves.Length; week++)
            model.Movement.FillMoves(parameters, week + 1, Moves[week]);
    }

    /// <summary>The diagonal of S_t: survival from the week before. S_1 is the identity (section 3.2).</summary>
    public double SurvivalInto(int week, int area) => week == 0 ? 1 : Survival[week - 1][area];

    /// <summary>e_(t-1), where e_0 is n_0.</summary>
    public double[] ExpectedBefore(int week) => week == 0 ? Start : Expected[week - 1];

    /// <summary>The mean of equation 3.2: H_t e_t.</summary>
    public double ExpectedRecoveries(int week, int area) => Expected[week][area] * Harvest[week][area];

    /// <summary>The mean of equation 3.1: e_t = M_t S_t e_(t-1).</summary>
    private void SetExpected()
    {
        for (var week = 0; week < Coast.Weeks; week++)
        {
            for (var from = 0; from < Coast.AreaCount; from++)
            {
                var survivors = ExpectedBefore(week)[from] * SurvivalInto(week, from);
                for (var to = 0; to < Coast.AreaCount; to++)
                    Expected[week][to] += Moves[week][from, to] * survivors;
            }
        }
    }

    /// <summary>F in one cell, over all fleets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TotalFishing(double[] catchabilities, double[,,] effort, int week, int area)
    {
        var fishing = 0.0;
        for (var fleet = 0; fleet < catchabilities.Length; fleet++)
        {
            var fleetEffort = effort[fleet, week, area];
            if (fleetEffort > 0)
                fishing += model.Mortality.Fishing(catchabilities[fleet], fleetEffort, area);
        }

        return fishing;
    }

    private static double[][] ByWeekAndArea(Coast coast) =>
        [.. Enumerable.Range(0, coast.Weeks).Select(_ => new double[coast.AreaCount])];
}
