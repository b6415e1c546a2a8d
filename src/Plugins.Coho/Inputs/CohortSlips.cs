using Pipeline.Plugins.Coho.Model;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho.Inputs;

/// <summary>Finds releases, recoveries, effort and weeks that look to be in the wrong unit.</summary>
internal sealed class CohortSlips(Coast coast, Cohort[] cohorts)
{
    /// <summary>Even the best cohorts of salmon lose more than this share at sea before their last season.</summary>
    private const double HighestShareRecovered = 0.5;

    /// <summary>A survival of 10% or less shows as under this when one of the tables is out by 1,000.</summary>
    private const double LowestShareRecovered = 1e-4;

    /// <summary>No log of a cell's recoveries reaches this, since that would be 22,000 tags.</summary>
    private const double HighestLog = 10;

    /// <summary>A cohort with tags in this many cells has far more than ten in its best one.</summary>
    private const int CellsOfLargeCohort = 30;

    /// <summary>Regulations may cut a fleet's effort in an open week tenfold, but not by this much.</summary>
    private const double WidestRangeOfEffort = 100;

    private const int WeeksInYear = 53;

    /// <summary>A season may open a few weeks before anyone fishes, but hardly this many.</summary>
    private const int LatestFirstWeek = 10;

    public IEnumerable<Finding> Find()
    {
        Finding?[] findings =
        [
            SmallRecoveries() ?? FewRecovered(),
            ManyRecovered(),
            .. coast.Fleets.Select(ChangeInEffort),
            DaysForWeeks() ?? CalendarWeeks(),
        ];
        return findings.OfType<Finding>();
    }

    private Finding? SmallRecoveries() =>
        About(
            cohort => HasPartsOfTags(cohort) || LooksLogged(cohort),
            "has recoveries that are too small to be numbers of tags. They may be logs, shares of the release, "
                + "or thousands, and survival is then far too low. Give the tags, expanded for sampling.",
            Place.InTable(Ports.Recoveries, null, "recoveries")
        );

    /// <summary>A tag that was found stands for at least itself.</summary>
    private static bool HasPartsOfTags(Cohort cohort) =>
        2 * cohort.PositiveRecoveries.Count(count => count < 1) > cohort.PositiveRecoveries.Count();

    private static bool LooksLogged(Cohort cohort)
    {
        var counts = cohort.PositiveRecoveries.ToList();
        return counts.Count >= CellsOfLargeCohort && counts.Max() < HighestLog && !counts.TrueForAll(double.IsInteger);
    }

    private Finding? FewRecovered() =>
        About(
            cohort => cohort.TotalRecovered > 0 && cohort.TotalRecovered < LowestShareRecovered * cohort.Released,
            $"has under one tag recovered for every {Words.Number(1 / LowestShareRecovered)} released. "
                + "The release may have been multiplied by 1,000, or may include untagged fish, "
                + "and survival is then far too low. Give the tagged fish alone.",
            Place.InTable(Ports.Releases, null, "released")
        );

    private Finding? ManyRecovered() =>
        About(
            cohort => cohort.TotalRecovered > HighestShareRecovered * cohort.Released,
            $"has over {Words.Percent(HighestShareRecovered)} of its tags recovered. "
                + "The release may be in hundreds or thousands, or the recoveries expanded twice, "
                + "and survival is then far too high. Give both tables in tagged fish.",
            Place.InTable(Ports.Releases, null, "released")
        );

    private Finding? ChangeInEffort(string name, int fleet)
    {
        var highest = cohorts.Max(cohort => EffortLevel.Of(cohort.Effort, fleet));
        return About(
            cohort => EffortLevel.Of(cohort.Effort, fleet) < highest / WidestRangeOfEffort,
            $"has under a hundredth of the weekly effort that the fleet {Words.Quote(name)} has in another cohort. "
                + "The unit may change between them, as from boat days to thousands, "
                + "and their catchabilities then cannot be pooled. Give each fleet one unit throughout.",
            Place.InTable(Ports.Effort, null, "effort")
        );
    }

    private Finding? DaysForWeeks()
    {
        if (coast.Weeks <= WeeksInYear)
            return null;

        return UnitSlip.Warning(
            $"a season of {coast.Weeks} weeks is longer than a year. The weeks may be days, "
                + "and the fish would then move at the wrong pace. Add up the rows by week, and give 'weeks' in weeks.",
            Place.InTable(Ports.Effort, null, "week")
        );
    }

    private Finding? CalendarWeeks()
    {
        var emptyWeeks = Enumerable.Range(0, coast.LastWeek).TakeWhile(week => !IsFished(week)).Count();
        var firstWeek = emptyWeeks + 1;
        if (firstWeek <= LatestFirstWeek)
            return null;

        return UnitSlip.Warning(
            $"there is no effort before week {firstWeek}. These may be weeks of the calendar, "
                + "and the fish would then start home before the season opens. Number the season's weeks from 1.",
            Place.InTable(Ports.Effort, null, "week")
        );
    }

    private bool IsFished(int week) =>
        cohorts.Any(cohort => Enumerable.Range(0, coast.AreaCount).Any(area => cohort.IsFished(week, area)));

    private Finding? About(Func<Cohort, bool> applies, string message, Place place)
    {
        var labels = cohorts.Where(applies).Select(cohort => cohort.Label).ToList();
        return labels.Count == 0 ? null : UnitSlip.Warning($"{CohortChecks.Naming(labels)} {message}", place);
    }
}
