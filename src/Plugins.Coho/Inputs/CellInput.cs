using Pipeline.Plugins.Coho.Dynamics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho.Inputs;

/// <summary>Places one table's rows in weeks and areas, and gathers the faults of those that have no place.</summary>
internal sealed class CellInput(Coast coast, string port)
{
    private readonly List<InputProblem> problems = [];
    private readonly HashSet<(string Owner, int Fleet, int Week, int Area)> taken = [];
    private readonly string[] names = [.. coast.Areas.Select(area => area.Name)];

    public void Refuse(int row, string column, string message) =>
        problems.Add(new InputProblem(Place.InTable(port, row, column), message));

    public void ThrowIfAny() => InputException.ThrowIfAny(problems);

    /// <summary>The row's area, or null if it is refused.</summary>
    /// <param name="owner">The cohort or plan.</param>
    public int? Locate(int index, CellRow row, string owner, int fleet = 0)
    {
        var area = Array.IndexOf(names, row.Area);
        if (area < 0)
            Refuse(index, "area", $"there is no area {Words.Quote(row.Area)}. {Words.Suggest(row.Area, names)}");
        else if (row.Week > coast.Weeks)
            Refuse(
                index,
                "week",
                $"week {row.Week} is past the season's {coast.Weeks}. Count late returns in the last week, or raise the model's 'weeks'."
            );
        else if (!taken.Add((owner, fleet, row.Week, area)))
            Refuse(
                index,
                "week",
                $"an earlier row also has {owner}, week {row.Week} and {Words.Quote(row.Area)}. Add them together, or remove one."
            );
        else
            return area;
        return null;
    }

    public void AddEffort(int index, EffortCell row, string owner, double[,,] effort)
    {
        var name = row.Fleet is null
            ? coast.Areas.FirstOrDefault(area => area.Name == row.Area)?.Fleet ?? coast.Fleets[0]
            : CoastInput.FleetName(row.Fleet);
        var fleet = Array.IndexOf(coast.Fleets, name);
        if (fleet < 0)
            Refuse(
                index,
                "fleet",
                $"there is no fleet {Words.Quote(name)}. {Words.Suggest(name, coast.Fleets)} The model's 'other_fleets' can add one."
            );
        else if (Locate(index, row, owner, fleet) is { } area)
            effort[fleet, row.Week - 1, area] = row.Effort;
    }
}
