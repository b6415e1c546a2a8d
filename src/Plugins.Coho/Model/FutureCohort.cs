using Pipeline.Numerics.Randomness;

namespace Pipeline.Plugins.Coho.Model;

/// <summary>How a cohort to come departs from its plan (Newman 2000, section 5.6, steps 2 and 3).</summary>
internal static class FutureCohort
{
    /// <summary>Step 2: the number released is normal about its target. We round it to whole fish.</summary>
    public static double DrawReleased(double target, double cv, RandomStream random) =>
        Math.Max(0, Math.Round(target * (1 + cv * random.NextNormal())));

    /// <summary>Step 3: each cell's effort is Poisson about the plan's.</summary>
    /// <param name="planned">By fleet, week and area.</param>
    public static double[,,] DrawEffort(Coast coast, double[,,] planned, RandomStream random)
    {
        var effort = coast.NoEffort();
        for (var fleet = 0; fleet < coast.Fleets.Length; fleet++)
        {
            for (var week = 0; week < coast.Weeks; week++)
            {
                for (var area = 0; area < coast.AreaCount; area++)
                    effort[fleet, week, area] = Counts.Poisson(planned[fleet, week, area], random.NextNormal());
            }
        }

        return effort;
    }
}
