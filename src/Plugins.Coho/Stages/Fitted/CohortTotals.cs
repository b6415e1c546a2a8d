using Pipeline.Plugins.Coho.Model;

namespace Pipeline.Plugins.Coho.Stages.Fitted;

/// <summary>The parts into which a cohort's recoveries are added up.</summary>
internal enum Part
{
    /// <summary>All weeks but the last.</summary>
    Catch,

    /// <summary>The natal area in the last week.</summary>
    Return,

    /// <summary>The other areas in the last week.</summary>
    AtSea,
}

/// <summary>A row of the table <c>totals</c>, in expanded recoveries over the cells that were sampled.</summary>
/// <param name="Sd">How far the recoveries would stray from their expectation by chance and sampling alone.</param>
internal sealed record TotalRow(string Cohort, Part Part, double Recoveries, double Expected, double Sd);

/// <summary>Adds up a cohort's recoveries, and those that a fit expects.</summary>
internal static class CohortTotals
{
    /// <param name="seasons">One for a point estimate, or one for each of several draws, which are averaged.</param>
    public static IEnumerable<TotalRow> Of(Cohort cohort, IReadOnlyList<Season> seasons)
    {
        var coast = seasons[0].Coast;
        var parts = cohort.SampledCells.GroupBy(cell => PartOf(coast, cell)).OrderBy(part => part.Key);
        foreach (var cells in parts)
        {
            var recoveries = cells.Sum(cell => cohort.Recoveries[cell.Week, cell.Area]);
            var variance = cells.Sum(cell => Expected(cell) / cohort.ShareOf(cell.Week, cell.Area));
            yield return new TotalRow(cohort.Label, cells.Key, recoveries, cells.Sum(Expected), Math.Sqrt(variance));
        }

        double Expected(WeekAndArea cell) => seasons.Average(season => season.ExpectedRecoveries(cell.Week, cell.Area));
    }

    private static Part PartOf(Coast coast, WeekAndArea cell)
    {
        if (cell.Week < coast.LastWeek)
            return Part.Catch;

        return cell.Area == coast.NatalArea ? Part.Return : Part.AtSea;
    }
}
