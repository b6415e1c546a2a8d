using Pipeline.Plugins.Coho.Dynamics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho.Inputs;

internal static class CoastInput
{
    private const string Areas = "areas";
    private const int MostAreas = 200;

    public static Coast Read(CohoSettings settings, ITableSource tables)
    {
        var rows = tables.Rows<AreaRow>(Areas).Index().OrderBy(row => row.Item.South).ToList();
        if (rows.Count is < 2 or > MostAreas)
            throw new InputException(
                Place.InTable(Areas),
                $"there are {rows.Count} areas, and the model takes 2 to {MostAreas}. Split or merge some."
            );
        InputException.ThrowIfAny(Faults(rows));

        Area[] areas =
        [
            .. rows.Select(row => new Area(row.Item.Area, row.Item.South, row.Item.North, FleetName(row.Item.Fleet))),
        ];
        var natal = settings.NatalPoint;
        if (natal < areas[0].South || natal > areas[^1].North)
            throw new InputException(
                Place.InSetting("natal_point"),
                $"{natal} is off the line, which runs from {areas[0].South} to {areas[^1].North}. Give a point on it."
            );
        if (areas[1..].FirstOrDefault(area => area.South == natal) is { } second)
            throw new InputException(
                Place.InSetting("natal_point"),
                $"{natal} is the southern edge of {Words.Quote(second.Name)}, so two areas could be home. Move it a little into one."
            );

        var weeks = settings.Weeks
            ?? tables
                .Rows<EffortRow>("effort")
                .Concat<CellRow>(tables.Rows<RecoveryRow>("recoveries"))
                .Max(row => row.Week);
        return weeks < 2
            ? throw new InputException(
                Place.InTable("recoveries", null, "week"),
                "the data have one week, and the last week is the return home. Give at least two."
            )
            : new Coast(
                areas,
                natal,
                [.. areas.Select(area => area.Fleet).Concat(settings.OtherFleets.Select(FleetName)).Distinct()],
                weeks
            );
    }

    /// <summary>A fleet's name is part of its catchability's.</summary>
    public static string FleetName(string written) => written.ToLowerInvariant().Replace(' ', '_');

    private static IEnumerable<InputProblem> Faults(List<(int Index, AreaRow Item)> rows)
    {
        foreach (var (index, area) in rows.Where(row => row.Item.North <= row.Item.South))
            yield return new(
                Place.InTable(Areas, index, "north"),
                $"{area.North} is not north of {area.South}. Swap or correct them."
            );
        foreach (var (index, area) in rows.GroupBy(row => row.Item.Area).SelectMany(same => same.Skip(1)))
            yield return new(
                Place.InTable(Areas, index, "area"),
                $"{Words.Quote(area.Area)} is listed twice. Keep one."
            );
        foreach (
            var (before, (index, area)) in rows.Select(row => row.Item)
                .Zip(rows.Skip(1))
                .Where(pair => pair.First.North != pair.Second.Item.South)
        )
        {
            yield return new(
                Place.InTable(Areas, index, "south"),
                $"{Words.Quote(area.Area)} starts at {area.South} and {Words.Quote(before.Area)} ends at {before.North}, so "
                    + $"{(area.South < before.North ? "they overlap" : "there is a gap")}. Make the two equal."
            );
        }
    }
}
