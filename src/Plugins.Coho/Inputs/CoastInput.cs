using Pipeline.Plugins.Coho.Model;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho.Inputs;

/// <summary>Reads and checks the line of areas, the natal point, the fleets and the season's length.</summary>
internal static class CoastInput
{
    private const int MostAreas = 200;

    public static Coast Read(CohoSettings settings, ITableSource tables)
    {
        var areas = ReadAreas(tables);
        CheckNatalPoint(settings.NatalPoint, areas);
        var weeks = ReadWeeks(settings, tables);
        var fleets = areas.Select(area => area.Fleet).Concat(settings.OtherFleets.Select(FleetName));
        return new Coast(areas, settings.NatalPoint, [.. fleets.Distinct()], weeks);
    }

    /// <summary>A fleet's name in the form that it has in the name of its catchability.</summary>
    public static string FleetName(string written) => written.ToLowerInvariant().Replace(' ', '_');

    private static Area[] ReadAreas(ITableSource tables)
    {
        var rows = tables.Rows<AreaRow>(Ports.Areas);
        if (rows.Count is < 2 or > MostAreas)
        {
            throw new InputException(
                Place.InTable(Ports.Areas),
                $"there are {rows.Count} areas, and the model takes 2 to {MostAreas}. Split or merge some."
            );
        }

        var listed = rows.Select(ListedArea.Of).OrderBy(row => row.Area.South).ToList();
        InputException.ThrowIfAny([.. ReversedEnds(listed), .. RepeatedNames(listed), .. GapsAndOverlaps(listed)]);
        return [.. listed.Select(row => row.Area)];
    }

    private static IEnumerable<InputProblem> ReversedEnds(List<ListedArea> listed)
    {
        foreach (var (index, area) in listed)
        {
            if (area.North <= area.South)
                yield return Problem(
                    index,
                    "north",
                    $"{area.North} is not north of {area.South}. Swap or correct them."
                );
        }
    }

    private static IEnumerable<InputProblem> RepeatedNames(List<ListedArea> listed)
    {
        var repeats = listed.GroupBy(row => row.Area.Name).SelectMany(same => same.Skip(1));
        return repeats.Select(row =>
            Problem(row.Index, "area", $"{Words.Quote(row.Area.Name)} is listed twice. Keep one.")
        );
    }

    private static IEnumerable<InputProblem> GapsAndOverlaps(List<ListedArea> listed)
    {
        for (var i = 1; i < listed.Count; i++)
        {
            var before = listed[i - 1].Area;
            var area = listed[i].Area;
            if (before.North == area.South)
                continue;

            var fault = area.South < before.North ? "they overlap" : "there is a gap";
            var message =
                $"{Words.Quote(area.Name)} starts at {area.South} and {Words.Quote(before.Name)} "
                + $"ends at {before.North}, so {fault}. Make the two equal.";
            yield return Problem(listed[i].Index, "south", message);
        }
    }

    private static InputProblem Problem(int index, string column, string message) =>
        new(Place.InTable(Ports.Areas, index, column), message);

    private static void CheckNatalPoint(double natalPoint, Area[] areas)
    {
        var place = Place.InSetting("natal_point");
        var south = areas[0].South;
        var north = areas[^1].North;
        if (natalPoint < south || natalPoint > north)
        {
            throw new InputException(
                place,
                $"{natalPoint} is off the line, which runs from {south} to {north}. Give a point on it."
            );
        }

        var bordering = areas.Skip(1).FirstOrDefault(area => area.South == natalPoint);
        if (bordering is not null)
        {
            throw new InputException(
                place,
                $"{natalPoint} is the southern edge of {Words.Quote(bordering.Name)}, so two areas could be home. "
                    + "Move it a little into one."
            );
        }
    }

    private static int ReadWeeks(CohoSettings settings, ITableSource tables)
    {
        var weeks = settings.Weeks ?? LastWeekInData(tables);
        if (weeks < 2)
        {
            throw new InputException(
                Place.InTable(Ports.Recoveries, null, "week"),
                "the data have one week, and the last week is the return home. Give at least two."
            );
        }

        return weeks;
    }

    private static int LastWeekInData(ITableSource tables)
    {
        IEnumerable<CellRow> effort = tables.Rows<EffortRow>(Ports.Effort);
        IEnumerable<CellRow> recoveries = tables.Rows<RecoveryRow>(Ports.Recoveries);
        return effort.Concat(recoveries).Max(row => row.Week);
    }

    /// <summary>An area, with the index of its row for messages.</summary>
    private sealed record ListedArea(int Index, Area Area)
    {
        public static ListedArea Of(AreaRow row, int index) =>
            new(index, new Area(row.Area, row.South, row.North, FleetName(row.Fleet)));
    }
}
