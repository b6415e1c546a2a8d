using Pipeline.Plugins.Coho.Model;

namespace Pipeline.Plugins.Coho.Kernels;

/// <summary>
/// Computes <see cref="Season.Of"/> many times over, with the same bits. It reuses one season, keeps the movement
/// matrices while their parameters stay the same, and projects with vectors. One thread uses it at a time.
/// </summary>
internal sealed class SeasonKernel(HarvestAndMigration model)
{
    private readonly Season season = new(model);
    private CohortParameters? lastParameters;

    /// <summary>The season is valid until the next call.</summary>
    public Season Compute(CohortParameters parameters, Cohort cohort)
    {
        season.SetShares(parameters);
        season.SetMortality(parameters, cohort.Effort);

        // Movement takes most of the time, and a search often changes only the other parameters.
        if (lastParameters is null || !MoveAlike(lastParameters, parameters))
            season.SetMoves(parameters);
        lastParameters = parameters;

        season.SetStart(parameters, cohort.Released);
        SetExpected();
        return season;
    }

    private static bool MoveAlike(CohortParameters a, CohortParameters b) =>
        a.MoveTiming == b.MoveTiming
        && a.MovePrecision == b.MovePrecision
        && a.MoveWeek == b.MoveWeek
        && a.MoveRate == b.MoveRate;

    /// <summary>e_t = M_t S_t e_(t-1).</summary>
    private void SetExpected()
    {
        Span<double> survivors = stackalloc double[season.Start.Length];
        season.Start.CopyTo(survivors);
        for (var week = 0; week < season.Moves.Length; week++)
        {
            var expected = season.Expected[week];
            var survival = season.Survival[week];
            season.Moves[week].Combine(survivors, expected);
            for (var area = 0; area < survivors.Length; area++)
                survivors[area] = expected[area] * survival[area];
        }
    }
}
