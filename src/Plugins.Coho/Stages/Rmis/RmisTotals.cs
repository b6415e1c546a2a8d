using Pipeline.Plugins.Coho.Inputs.Rmis;

namespace Pipeline.Plugins.Coho.Stages.Rmis;

/// <summary>A row of the table <c>summary</c>.</summary>
internal sealed record FateTotal(Fate Fate, bool Used, int Records, double EstimatedNumber);

/// <summary>A row of the table <c>recoveries</c>.</summary>
/// <param name="SampledShare">Null without a tag.</param>
internal sealed record CellTotal(
    int Cohort,
    int? Week,
    string? Area,
    double Recoveries,
    int TagsFound,
    double? SampledShare
);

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
            .Select(cell => TotalOf([.. cell]))
            .OrderBy(cell => cell.Cohort)
            .ThenBy(cell => cell.Week)
            .ThenBy(cell => cell.Area, StringComparer.Ordinal);
    }

    public static IEnumerable<CohortTotal> ByCohort(IEnumerable<SortedRelease> releases)
    {
        var cohorts = releases.GroupBy(release => release.Cohort).OrderBy(cohort => cohort.Key);
        return cohorts.Select(cohort => new CohortTotal(cohort.Key, cohort.Sum(release => release.Tagged)));
    }

    private static CellTotal TotalOf(List<SortedRecovery> cell)
    {
        // A tag that stands for none is no part of the sample.
        var found = cell.Count(record => record.EstimatedNumber > 0);
        var expanded = Expanded(cell);

        // An expansion can be under 1, but no more than the whole catch was searched.
        double? share = found > 0 ? Math.Min(1, found / expanded) : null;
        return new CellTotal(cell[0].Cohort, cell[0].Week, cell[0].Area, expanded, found, share);
    }

    private static double Expanded(IEnumerable<SortedRecovery> records) =>
        records.Sum(record => record.EstimatedNumber ?? 0);
}
