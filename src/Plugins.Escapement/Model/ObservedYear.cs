namespace Pipeline.Plugins.Escapement.Model;

/// <summary>What is given of year y: its counts, and its stated stream life and observer efficiency.</summary>
internal class ObservedYear(int[] days, double[] counts, StatedLife life, ObserverEfficiency efficiency)
{
    /// <summary>The survey days t, in order. There are n_y of them.</summary>
    public int[] Days { get; } = days;

    /// <summary>The count c(y, t) on each of those days.</summary>
    public double[] Counts { get; } = counts;

    /// <summary>The highest count, c(y, p). It is 0 if there are no counts.</summary>
    public double PeakCount { get; } = counts.DefaultIfEmpty().Max();

    public StatedLife Life { get; } = life;

    public ObserverEfficiency Efficiency { get; } = efficiency;
}
