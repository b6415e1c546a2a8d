namespace Pipeline.Plugins.Coho.Dynamics;

internal sealed record Area(string Name, double South, double North, string Fleet)
{
    public double Length => North - South;
}

/// <summary>Areas that tile a line from south to north, the fleets that fish them, and the season's length.</summary>
internal sealed record Coast(Area[] Areas, double NatalPoint, string[] Fleets, int Weeks)
{
    public int Natal { get; } = Array.FindIndex(Areas, area => NatalPoint <= area.North);

    public int Size => Areas.Length;

    public double South => Areas[0].South;

    public double North => Areas[^1].North;

    /// <summary>A table of zeros by fleet, week and area.</summary>
    public double[,,] NoEffort() => new double[Fleets.Length, Weeks, Size];
}

/// <param name="Effort">By fleet, week and area.</param>
/// <param name="Recoveries">By week and area. NaN where nothing was sampled.</param>
internal sealed record Cohort(string Label, double Released, double[,,] Effort, double[,] Recoveries);
