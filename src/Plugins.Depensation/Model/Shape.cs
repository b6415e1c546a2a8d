namespace Pipeline.Plugins.Depensation.Model;

/// <summary>A curve's shape, free of units.</summary>
/// <param name="Z">Recruits at half of S*, over those at S* (equation 4).</param>
/// <param name="D">The power of spawners (equation 2). Above 1 is depensation.</param>
internal readonly record struct Shape(double Z, double D)
{
    /// <summary>The curve without depensation that has the same z.</summary>
    public Shape Standard() => this with { D = 1 };
}
