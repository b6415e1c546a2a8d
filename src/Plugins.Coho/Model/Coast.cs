namespace Pipeline.Plugins.Coho.Model;

/// <summary>A segment of the line, with the fleet that usually fishes it. Its ends are a_L and a_R.</summary>
internal sealed record Area(string Name, double South, double North, string Fleet)
{
    public double Length => North - South;
}

/// <summary>
/// The frame of Newman (2000, section 3): areas that tile a line, the fleets that fish them, and the season's length.
/// The paper has 12 areas, two fleets and 16 weeks. Here all three come from the data.
/// </summary>
/// <param name="Areas">From south to north.</param>
/// <param name="NatalPoint">Where the home river meets the line.</param>
/// <param name="Weeks">T.</param>
internal sealed record Coast(Area[] Areas, double NatalPoint, string[] Fleets, int Weeks)
{
    /// <summary>The index of the area that holds the natal point.</summary>
    public int NatalArea { get; } = Array.FindIndex(Areas, area => NatalPoint <= area.North);

    /// <summary>A.</summary>
    public int AreaCount => Areas.Length;

    /// <summary>The index of week T, in which the fish return home. Indices of weeks count from 0.</summary>
    public int LastWeek => Weeks - 1;

    public double South => Areas[0].South;

    public double North => Areas[^1].North;

    public double Length => North - South;

    public IEnumerable<WeekAndArea> Cells => WeekAndArea.All(Weeks, AreaCount);

    /// <summary>A function's value in each cell, by week and area.</summary>
    public double[,] ByCell(Func<int, int, double> valueOf)
    {
        var values = new double[Weeks, AreaCount];
        foreach (var (week, area) in Cells)
            values[week, area] = valueOf(week, area);
        return values;
    }

    /// <summary>Zeros by fleet, week and area.</summary>
    public double[,,] NoEffort() => new double[Fleets.Length, Weeks, AreaCount];
}
