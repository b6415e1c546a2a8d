using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Plugins.Escapement.Kernels;

/// <summary>
/// The fast form of <see cref="SpawningRun"/> (Su et al. 2001, equations 2 to 5): the share of a run that enters, and
/// that is alive, on each day. <see cref="Set"/> fills it for one run, so one thread uses it at a time.
/// <para>
/// The public methods take days of the year. The private ones count days from 0 at the start of the window.
/// </para>
/// </summary>
internal sealed class RunCurve
{
    /// <summary>The exponent of a stream life is held below this, so that the life cannot overflow.</summary>
    private const double HighestLogLife = 600;

    private const int NoDay = -1;

    private readonly int firstDay;
    private readonly int dayCount;
    private readonly double phi2;
    private readonly EntryWeights weights;

    /// <summary>The life of each day's arrivals over that of the first day's. No run's timing changes it.</summary>
    private readonly double[] relativeLives;

    /// <summary>The life of the fish that enter on the window's first day.</summary>
    private double firstLife;

    /// <summary>
    /// The day of entry whose fish die soonest. Up to that day, stream life falls faster than time passes, so earlier
    /// fish die later. After it, later fish die later. It is <see cref="NoDay"/> if that holds from the start.
    /// </summary>
    private int soonestToDie;

    /// <param name="phi2">That of every life given to <see cref="Set"/>.</param>
    public RunCurve(EntryWindow window, double phi2)
    {
        firstDay = window.FirstDay;
        dayCount = window.Length;
        this.phi2 = phi2;
        weights = new EntryWeights(dayCount);

        var unitLife = new StreamLife(Phi1: 1, phi2);
        relativeLives = new double[dayCount];
        for (var entry = 0; entry < dayCount; entry++)
            relativeLives[entry] = unitLife.Days(entry);
    }

    /// <summary>Does the work of <see cref="SpawningRun.Of"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(Timing timing, StatedLife life)
    {
        var meanDay = timing.MeanDay - firstDay;
        weights.Fill(meanDay, precision: Portable.Exp(-2 * timing.LogSd));
        firstLife = FirstLife(life, meanDay, timing.LogLifeFactor);
        soonestToDie = SoonestToDie();
    }

    /// <summary>Computes <see cref="Arrivals.Share"/>.</summary>
    public double ShareEntering(int day)
    {
        var entry = day - firstDay;
        return entry >= 0 && entry < dayCount ? weights[entry] / weights.Total : 0;
    }

    public void SharesAlive(ReadOnlySpan<int> days, Span<double> shares)
    {
        for (var i = 0; i < days.Length; i++)
            shares[i] = ShareAlive(days[i]);
    }

    /// <summary>
    /// Computes <see cref="SpawningRun.ShareAlive"/>, and visits only the days of entry that still have living fish.
    /// The dead are never subtracted, so the tails keep their relative accuracy.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ShareAlive(int day)
    {
        var today = day - firstDay;
        var lastEntry = Math.Min(today, dayCount - 1);
        var lastEarlyEntry = Math.Min(soonestToDie, lastEntry);

        var alive = LateFishAlive(lastEarlyEntry, lastEntry, today);
        alive = AddEarlyFishAlive(lastEarlyEntry, today, alive);
        return alive / weights.Total;
    }

    /// <summary>Computes <see cref="StatedLife.For"/>, and its life for the window's first day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FirstLife(StatedLife life, double meanDay, double logLifeFactor)
    {
        if (life.IsMean)
            return life.TrueDays(logLifeFactor) / MeanRelativeLife();

        return life.Days * Portable.Exp(Math.Min(logLifeFactor + phi2 * meanDay, HighestLogLife));
    }

    private double MeanRelativeLife()
    {
        var sum = 0.0;
        for (var entry = 0; entry < dayCount; entry++)
            sum += weights[entry] * relativeLives[entry];
        return sum / weights.Total;
    }

    /// <summary>The day of death, k + l(k), is least where its slope, 1 - phi2 l(k), is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SoonestToDie() =>
        phi2 > 0 ? (int)Math.Clamp(Portable.Log(firstLife * phi2) / phi2, NoDay, dayCount - 1) : NoDay;

    /// <summary>
    /// Among the fish that entered after <see cref="soonestToDie"/>, the living are the latest. So the sum runs back
    /// from the last day of entry until it meets a day whose fish are dead.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LateFishAlive(int lastEarlyEntry, int lastEntry, int today)
    {
        var alive = 0.0;
        for (var entry = lastEntry; entry > lastEarlyEntry; entry--)
        {
            var daysLeft = DaysLeft(entry, today);
            if (daysLeft is not > 0)
                break;
            alive += daysLeft < 1 ? weights[entry] * daysLeft : weights[entry];
        }

        return alive;
    }

    /// <summary>
    /// Among the fish that entered up to <see cref="soonestToDie"/>, the living are the earliest. The days whose fish
    /// count in full come first, and then those with a part of a day left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double AddEarlyFishAlive(int lastEarlyEntry, int today, double alive)
    {
        var fullDays = LastEntryCountedInFull(lastEarlyEntry, today) + 1;
        for (var entry = fullDays; entry <= lastEarlyEntry; entry++)
        {
            var daysLeft = DaysLeft(entry, today);
            if (daysLeft is not > 0)
                break;
            alive += weights[entry] * daysLeft;
        }

        return weights.AddFirst(fullDays, alive);
    }

    /// <summary>Finds, by bisection, the last early day of entry whose fish have a whole day left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LastEntryCountedInFull(int lastEarlyEntry, int today)
    {
        var inFull = NoDay;
        var notInFull = lastEarlyEntry + 1;
        while (notInFull - inFull > 1)
        {
            var middle = (inFull + notInFull) >> 1;
            if (DaysLeft(middle, today) >= 1)
                inFull = middle;
            else
                notInFull = middle;
        }

        return inFull;
    }

    /// <summary>Computes <see cref="SpawningRun.DaysLeft"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DaysLeft(int entry, int today) => firstLife * relativeLives[entry] + (entry - today);
}
