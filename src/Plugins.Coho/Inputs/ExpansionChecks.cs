using Pipeline.Plugins.Coho.Model;
using Pipeline.Sdk.Findings;

namespace Pipeline.Plugins.Coho.Inputs;

/// <summary>Finds counts that were expanded from a sample where the likelihood assumes not, and the reverse.</summary>
internal sealed class ExpansionChecks(Coast coast, Likelihood likelihood, Cohort[] cohorts)
{
    /// <summary>So many true counts are all even less than once in a thousand times.</summary>
    private const int LeastCellsForPattern = 10;

    /// <summary>One tag found, expanded and rounded, never comes back as less than this.</summary>
    private const double LeastWholeTag = 0.6;

    /// <summary>A few cells may have been searched in full, whatever the usual share.</summary>
    private const double HighestShareOfPartTags = 0.1;

    private readonly Place place = Place.InTable(Ports.Recoveries, null, "recoveries");

    /// <param name="tableHasShares">Whether any row says that its cell was only partly searched.</param>
    public Finding? Find(bool tableHasShares) =>
        likelihood switch
        {
            Likelihood.Sampled => NotExpanded(),
            Likelihood.Overdispersed => null,
            _ => Expanded(tableHasShares),
        };

    private Finding? Expanded(bool tableHasShares)
    {
        var labels = LabelsOf(cohort => tableHasShares || LooksExpanded(cohort));
        if (labels.Count == 0)
            return null;

        var harm =
            likelihood == Likelihood.Kalman ? "Survival can then come out far too high, and its" : "The estimates'";
        return Finding.Warning(
            "expanded-counts",
            $"{CohortChecks.Naming(labels)} has recoveries that look expanded from a sample, but this likelihood "
                + $"assumes that every tag caught was seen. {harm} intervals are too narrow. "
                + "Set 'likelihood: sampled', with 'sampled_share' unless the table has that column.",
            place
        );
    }

    private Finding? NotExpanded()
    {
        var labels = LabelsOf(LooksUnexpanded);
        if (labels.Count == 0)
            return null;

        return UnitSlip.Warning(
            $"{CohortChecks.Naming(labels)} has whole recoveries that are too small to have been expanded by their "
                + "sampled share. They may be the tags found, and survival is then far too low. "
                + "Divide them by the share, or correct the share.",
            place
        );
    }

    /// <summary>
    /// A fraction shows an expansion, and so does a catch whose counts are all multiples of the least.
    /// </summary>
    private bool LooksExpanded(Cohort cohort)
    {
        if (!cohort.PositiveRecoveries.All(double.IsInteger) || !cohort.IsCensus)
            return true;

        var counts = CellsWithCatch(cohort).ConvertAll(cell => cohort.Recoveries[cell.Week, cell.Area]);
        if (counts.Count < LeastCellsForPattern)
            return false;

        var least = counts.Min();
        return least > 1 && counts.TrueForAll(count => count % least == 0);
    }

    private bool LooksUnexpanded(Cohort cohort)
    {
        var cells = CellsWithCatch(cohort);
        var partTags = cells.Count(cell => cohort.TagsFound(cell.Week, cell.Area) < LeastWholeTag);
        return cells.Count >= LeastCellsForPattern
            && partTags > HighestShareOfPartTags * cells.Count
            && cohort.PositiveRecoveries.All(double.IsInteger);
    }

    private List<WeekAndArea> CellsWithCatch(Cohort cohort) =>
        [.. coast.Cells.Where(cell => cell.Week < coast.LastWeek && cohort.Recoveries[cell.Week, cell.Area] > 0)];

    private List<string> LabelsOf(Func<Cohort, bool> applies) =>
        [.. cohorts.Where(cohort => cohort.TotalRecovered > 0 && applies(cohort)).Select(cohort => cohort.Label)];
}
