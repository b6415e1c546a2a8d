namespace Pipeline.Plugins.Coho.Model;

/// <summary>One cell of a season, by indices that count from 0.</summary>
internal readonly record struct WeekAndArea(int Week, int Area)
{
    /// <summary>Every cell, by week and then area.</summary>
    public static IEnumerable<WeekAndArea> All(int weeks, int areas)
    {
        for (var week = 0; week < weeks; week++)
        {
            for (var area = 0; area < areas; area++)
                yield return new WeekAndArea(week, area);
        }
    }
}
