namespace Pipeline.Plugins.Escapement.Streams.Inputs;

/// <summary>
/// Days of the year as points on a circle, on which the last of December is next to the first of January.
/// </summary>
internal static class YearCircle
{
    public const int Days = 365;

    /// <summary>
    /// How far a day lies after another, going the shorter way round. It is negative if it lies before.
    /// </summary>
    public static int Offset(int day, int from) => (((day - from + Days / 2) % Days) + Days) % Days - Days / 2;

    /// <summary>The one of these days that is nearest to all of them. Of several, the earliest in the year.</summary>
    public static int Median(IEnumerable<int> days)
    {
        var tallies = days.CountBy(day => day).OrderBy(tally => tally.Key).ToList();
        return tallies.MinBy(candidate => DistanceToAll(candidate.Key)).Key;

        long DistanceToAll(int day) => tallies.Sum(tally => (long)tally.Value * Math.Abs(Offset(tally.Key, day)));
    }
}
