namespace Pipeline.Plugins.Coho.Model;

/// <summary>One year's tagged fish and what is known of them (Newman 2000, sections 2 and 3).</summary>
/// <param name="Released">R.</param>
/// <param name="Effort">By fleet, week and area.</param>
/// <param name="Recoveries">c_t, by week and area. It is NaN where nothing was sampled. The last week must already
/// hold the late hatchery recoveries (section 3.2).</param>
internal sealed record Cohort(string Label, double Released, double[,,] Effort, double[,] Recoveries)
{
    /// <summary>
    /// The share of each cell's fish that were searched for tags, by week and area. It is null if all of them were. The
    /// recoveries are already expanded by it.
    /// </summary>
    public double[,]? Shares { get; init; }

    /// <summary>Whether every tag in a sampled cell was seen.</summary>
    public bool IsCensus => SampledCells.All(cell => ShareOf(cell.Week, cell.Area) == 1);

    /// <summary>By week and then area.</summary>
    public IEnumerable<WeekAndArea> SampledCells =>
        WeekAndArea
            .All(Recoveries.GetLength(0), Recoveries.GetLength(1))
            .Where(cell => IsSampled(cell.Week, cell.Area));

    /// <summary>The recoveries of the cells that have any.</summary>
    public IEnumerable<double> PositiveRecoveries => Recoveries.Cast<double>().Where(count => count > 0);

    public double TotalRecovered => PositiveRecoveries.Sum();

    public bool IsSampled(int week, int area) => !double.IsNaN(Recoveries[week, area]);

    public double ShareOf(int week, int area) => Shares?[week, area] ?? 1;

    /// <summary>A cell's recoveries before they were expanded.</summary>
    public double TagsFound(int week, int area) => Recoveries[week, area] * ShareOf(week, area);

    /// <summary>Whether any fleet has effort in a cell.</summary>
    public bool IsFished(int week, int area) =>
        Enumerable.Range(0, Effort.GetLength(0)).Any(fleet => Effort[fleet, week, area] > 0);
}
