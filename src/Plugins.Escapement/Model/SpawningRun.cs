using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>
/// One year's fish as they enter, live and die ("A salmon spawning abundance model", equations 1 to 5).
/// </summary>
/// <param name="Escapement">E, all the fish that enter.</param>
internal sealed record SpawningRun(double Escapement, Arrivals Arrivals, StreamLife Life)
{
    public static SpawningRun Of(EntryWindow window, StatedLife life, YearParameters parameters)
    {
        var timing = parameters.Timing;
        var arrivals = new Arrivals(window, timing.MeanDay, Portable.Exp(timing.LogSd));
        return new SpawningRun(parameters.Escapement, arrivals, life.For(arrivals, timing.LogLifeFactor));
    }

    /// <summary>
    /// Equation 1: the spawners after a day's entries and deaths. The paper labels the result eta(t + 1) here, but
    /// labels the same sum eta(t) in equation 5. We follow equation 5, so a count includes that day's arrivals.
    /// </summary>
    public double SpawnersAfter(int day, double spawnersBefore) => spawnersBefore + Entries(day) - Deaths(day);

    /// <summary>Equation 2: x(t), the fish that enter on a day.</summary>
    public double Entries(int day) => Escapement * Arrivals.Share(day);

    /// <summary>Equation 4.2: d(t), the fish that die on a day, whenever they entered.</summary>
    public double Deaths(int day)
    {
        var deaths = 0.0;
        foreach (var entryDay in EntryDaysUpTo(day))
        {
            var survivalBefore = entryDay == day ? 1 : Survival(entryDay, day - 1);
            deaths += Entries(entryDay) * (survivalBefore - Survival(entryDay, day));
        }

        return deaths;
    }

    /// <summary>Equation 5: eta(t), the fish that are alive in the stream on a day.</summary>
    public double Spawners(int day) => Escapement * ShareAlive(day);

    /// <summary>
    /// Phi(t), under equation 5. The paper subtracts all deaths so far from all entries so far. We subtract within each
    /// day of entry, which gives the same number and stays accurate when nearly all the fish are dead.
    /// </summary>
    public double ShareAlive(int day) =>
        EntryDaysUpTo(day).Sum(entryDay => Arrivals.Share(entryDay) * Survival(entryDay, day));

    /// <summary>
    /// Equation 4.1: the fish that enter on day xi, which are x(xi) = delta in number, die on day xi + l(xi). This
    /// gives the days that they have left.
    /// </summary>
    private double DaysLeft(int entryDay, int day) => entryDay - day + Life.Days(entryDay - Arrivals.MeanDay);

    /// <summary>
    /// The share of one day's arrivals that are still alive on that day or a later one. The paper does not say how to
    /// count a death that falls between two whole days. We count fish with a part of a day left by that part. The
    /// likelihood is then continuous in M, and the run's fish-days equal escapement times mean stream life.
    /// </summary>
    private double Survival(int entryDay, int day) => Math.Clamp(DaysLeft(entryDay, day), 0, 1);

    private IEnumerable<int> EntryDaysUpTo(int day) => Arrivals.Window.Days.Where(entryDay => entryDay <= day);
}
