using Pipeline.Plugins.Coho.Model;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho.Inputs;

/// <summary>Places one table's rows in weeks and areas, and gathers the problems of those that have no place.</summary>
internal sealed class CellInput(Coast coast, string port)
{
    private readonly RowFaults faults = new(port);
    private readonly HashSet<Cell> taken = [];
    private readonly string[] areaNames = [.. coast.Areas.Select(area => area.Name)];

    public void Refuse(int index, RowFault fault) => faults.Add(index, fault);

    public void ThrowIfAnyRefused() => faults.ThrowIfAny();

    /// <summary>Finds a row's area and marks its cell as taken, or else refuses the row.</summary>
    /// <param name="owner">The cohort or plan.</param>
    public bool TryPlace(int index, CellRow row, string owner, out int area, int fleet = 0)
    {
        area = Array.IndexOf(areaNames, row.Area);
        if (area < 0)
        {
            Refuse(index, UnknownArea(row.Area));
            return false;
        }

        if (row.Week > coast.Weeks)
        {
            Refuse(index, PastSeason(row.Week));
            return false;
        }

        if (!taken.Add(new Cell(owner, fleet, row.Week, area)))
        {
            Refuse(index, Repeated(row, owner));
            return false;
        }

        return true;
    }

    /// <summary>Puts a row's effort in its cell, or else refuses the row.</summary>
    /// <param name="effort">The owner's, by fleet, week and area.</param>
    public void AddEffort(int index, EffortCell row, string owner, double[,,] effort)
    {
        var fleetName = FleetOf(row);
        var fleet = Array.IndexOf(coast.Fleets, fleetName);
        if (fleet < 0)
        {
            Refuse(index, UnknownFleet(fleetName));
            return;
        }

        if (TryPlace(index, row, owner, out var area, fleet))
            effort[fleet, row.Week - 1, area] = row.Effort;
    }

    private string FleetOf(EffortCell row)
    {
        if (row.Fleet is not null)
            return CoastInput.FleetName(row.Fleet);

        // Any fleet will do for an unknown area, since the row is then refused for its area.
        var area = Array.Find(coast.Areas, area => area.Name == row.Area);
        return area?.Fleet ?? coast.Fleets[0];
    }

    private RowFault UnknownArea(string name) =>
        new("unknown area", "area", $"there is no area {Words.Quote(name)}.", Words.Suggest(name, areaNames))
        {
            Value = Words.Quote(name),
        };

    private RowFault UnknownFleet(string name)
    {
        var remedy = $"{Words.Suggest(name, coast.Fleets)} The model's 'other_fleets' can add one.";
        return new("unknown fleet", "fleet", $"there is no fleet {Words.Quote(name)}.", remedy)
        {
            Value = Words.Quote(name),
        };
    }

    private RowFault PastSeason(int week)
    {
        const string Remedy =
            "Number the weeks from the season's start, and not by the calendar or by day. "
            + "Count late returns in the last week, or raise the model's 'weeks'.";
        return new("past season", "week", $"week {week} is past the season's {coast.Weeks}.", Remedy)
        {
            Value = $"{week}",
        };
    }

    private static RowFault Repeated(CellRow row, string owner) =>
        new(
            "repeated",
            "week",
            $"an earlier row also has {owner}, week {row.Week} and {Words.Quote(row.Area)}.",
            "Add them together, or remove one."
        );

    private readonly record struct Cell(string Owner, int Fleet, int Week, int Area);
}
