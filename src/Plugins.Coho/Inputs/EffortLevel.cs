namespace Pipeline.Plugins.Coho.Inputs;

/// <summary>A measure of effort that shows its unit, and changes little when weeks or areas are closed.</summary>
internal static class EffortLevel
{
    /// <summary>A fleet's mean effort over the cells that it fished, or null if it fished none.</summary>
    /// <param name="effort">By fleet, week and area.</param>
    public static double? Of(double[,,] effort, int fleet)
    {
        var fished = new List<double?>();
        for (var week = 0; week < effort.GetLength(1); week++)
        {
            for (var area = 0; area < effort.GetLength(2); area++)
            {
                if (effort[fleet, week, area] > 0)
                    fished.Add(effort[fleet, week, area]);
            }
        }

        return fished.Average();
    }
}
