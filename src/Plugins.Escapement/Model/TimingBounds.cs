namespace Pipeline.Plugins.Escapement.Model;

/// <summary>
/// The limits on M and S in every fit. The paper's hierarchical model has none. Past them, a run's shape within the
/// window hardly changes, so a year with few counts would let a chain drift for ever.
/// </summary>
internal readonly record struct TimingBounds(EntryWindow Window)
{
    // These limits on S, in days, are those of the paper's separate fits (Table 3, notes b and c).
    public const double NarrowestSd = 1;
    public const double WidestSd = 100;
    public const double LogNarrowestSd = 0;
    public const double LogWidestSd = 4.605170185988092;

    /// <summary>
    /// How far outside the window M may lie. With the default window this ends M at day 350, the limit of the paper's
    /// separate fits.
    /// </summary>
    public const int MarginDays = 60;

    public double EarliestMeanDay => Window.FirstDay - MarginDays;

    public double LatestMeanDay => Window.LastDay + MarginDays;

    public bool Exclude(Timing timing) =>
        timing.MeanDay < EarliestMeanDay
        || timing.MeanDay > LatestMeanDay
        || timing.LogSd < LogNarrowestSd
        || timing.LogSd > LogWidestSd;

    public Timing Clamp(Timing timing) =>
        timing with
        {
            MeanDay = Math.Clamp(timing.MeanDay, EarliestMeanDay, LatestMeanDay),
            LogSd = Math.Clamp(timing.LogSd, LogNarrowestSd, LogWidestSd),
        };
}
