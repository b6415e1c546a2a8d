using Pipeline.Plugins.Coho.Inputs.Rmis;

namespace Pipeline.Plugins.Coho.Stages.Rmis;

/// <summary>A row of the table <c>summary</c>.</summary>
internal sealed record FateTotal(Fate Fate, bool Used, int Records, double EstimatedNumber);

/// <summary>A row of the table <c>recoveries</c>.</summary>
internal sealed record CellTotal(int Cohort, int? Week, string? Area, double Recoveries, int TagsFound)
{
    /// <summary>
    /// Null without a tag. An expansion can be under 1, but no more than the whole catch was searched.
    /// </summary>
    public double? SampledShare => TagsFound > 0 ? Math.Min(1, TagsFound / Recoveries) : null;
}

/// <summary>A row of the table <c>releases</c>.</summary>
internal sealed record CohortTotal(int Cohort, double Released);

/// <summary>Adds the sorted records up into the tables of <c>coho.rmis</c>.</summary>
internal static class RmisTotals
{
    public static List<FateTotal> ByFate(IEnumerable<SortedRecovery> records)
    {
        var fates = records.GroupBy(record => record.Fate).OrderBy(fate => fate.Key);
        return [.. fates.Select(fate => new FateTotal(fate.Key, fate.First().Used, fate.Count(), Expanded(fate)))];
    }

    public static IEnumerable<CellTotal> ByCell(IEnumerable<SortedRecovery> records)
    {
        var cells = records.Where(record => record.Used).GroupBy(record => (record.Cohort, record.Week, record.Area));
        return cells
            .Select(cell => new CellTotal(cell.Key.Cohort, cell.Key.Week, cell.Key.Area, Expanded(cell), Found(cell)))
            .OrderBy(cell => cell.Cohort)
            .ThenBy(cell => cell.Week)
            .ThenBy(cell => cell.Area, StringComparer.Ordinal);
    }

    public static IEnumerable<CohortTotal> ByCohort(IEnumerable<SortedRelease> releases)
    {
        var cohorts = releases.GroupBy(release => release.Cohort).OrderBy(cohort => cohort.Key);
        return cohorts.Select(cohort => new CohortTotal(cohort.Key, cohort.Sum(release => release.Tagged)));
    }

    /// <summary>A tag that stands for none is no part of the sample.</summary>
    private static int Found(IEnumerable<SortedRecovery> records) =>
        records.Count(record => record.EstimatedNumber > 0);

    private static double Expanded(IEnumerable<SortedRecovery> records) =>
        records.Sum(record => record.EstimatedNumber ?? 0);
}
