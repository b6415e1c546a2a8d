namespace Pipeline.Plugins.Escapement.Model;

/// <summary>
/// Escapement from the area under the counts, which is in fish-days. The paper's Introduction names this method and
/// gives no formula. Our trapezoids are those that the Alaska Department of Fish and Game uses.
/// </summary>
internal static class AreaUnderCurve
{
    /// <summary>
    /// The area under straight lines between the counts, and half a stream life for each fish of the first count and
    /// the last. Counts of the same day are averaged.
    /// </summary>
    /// <param name="days">The survey days, in order. There is at least one.</param>
    public static double Trapezoidal(int[] days, double[] counts, double streamLife)
    {
        var points = DailyMeans(days, counts);
        var trapezoids = 0.0;
        foreach (var (from, to) in points.Zip(points.Skip(1)))
            trapezoids += (to.Day - from.Day) * (from.Count + to.Count) / 2;

        var tails = (points[0].Count + points[^1].Count) * streamLife / 2;
        return trapezoids + tails;
    }

    /// <summary>The escapement that an area implies, whether trapezoidal or under a Gaussian curve.</summary>
    public static double? Escapement(double? fishDays, double streamLife, double observerEfficiency) =>
        fishDays / (streamLife * observerEfficiency);

    private static List<DailyCount> DailyMeans(int[] days, double[] counts)
    {
        var surveys = days.Zip(counts, (day, count) => new DailyCount(day, count));
        var byDay = surveys.GroupBy(survey => survey.Day, survey => survey.Count);
        return [.. byDay.Select(sameDay => new DailyCount(sameDay.Key, sameDay.Average()))];
    }

    private readonly record struct DailyCount(int Day, double Count);
}
