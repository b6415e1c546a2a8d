using Pipeline.Numerics.Sampling;
using Pipeline.Sdk.Hierarchies.Crossed;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>
/// A step in each group's effects on timing, which carries all its runs along. A group is a stream, a year or the whole
/// population. Runs with few counts may be small and counted at their peak, or large and counted far from it. So the
/// group's effect on abundance follows too, by the mean change in the log of its runs' sizes. That is a shear, whose
/// Jacobian is 1.
/// </summary>
internal sealed class GroupShift : IBlockSet
{
    // First guesses at the posterior standard deviations of the effects on M and on ln S.
    private const double FirstDayStep = 3;
    private const double FirstLogSdStep = 0.1;

    private readonly RunSet runs;
    private readonly GroupEffects sizeEffects;

    /// <summary>The effects on M, and on ln S if the groups have those.</summary>
    private readonly GroupEffects[] timingEffects;

    private readonly int[] groupByRun;
    private readonly double[] shareOfGroup;
    private readonly double[] sizeShifts;
    private readonly double[] shiftedBack;
    private readonly double[] runRatios;
    private readonly bool[] acceptedRuns;
    private double[][] timingShifts = [];

    private GroupShift(RunSet runs, GroupEffects sizeEffects, GroupEffects[] timingEffects)
    {
        this.runs = runs;
        this.sizeEffects = sizeEffects;
        this.timingEffects = timingEffects;
        groupByRun = sizeEffects.GroupByMember.ToArray();

        var groupSizes = groupByRun.CountBy(group => group).ToDictionary();
        shareOfGroup = Array.ConvertAll(groupByRun, group => 1.0 / groupSizes[group]);
        sizeShifts = new double[Count];
        shiftedBack = new double[runs.Count];
        runRatios = new double[runs.Count];
        acceptedRuns = new bool[runs.Count];
    }

    public int Count => sizeEffects.Count;

    /// <summary>The update, or null if the population has no such effects on both M and abundance.</summary>
    /// <param name="runs">The members of the population's hierarchies.</param>
    public static Update? Of(
        string name,
        RunSet runs,
        PopulationState state,
        Func<CrossedState, GroupEffects?> effectsIn
    )
    {
        if (effectsIn(state.Abundance) is not { } sizes || effectsIn(state.MeanDay) is not { } meanDays)
            return null;
        if (effectsIn(state.LogSd) is not { } logSds)
            return Update.Metropolis(name, new GroupShift(runs, sizes, [meanDays]), FirstDayStep);

        return Update.Metropolis(name, new GroupShift(runs, sizes, [meanDays, logSds]), FirstDayStep, FirstLogSdStep);
    }

    public void Propose(double[][] steps, double[] logRatios)
    {
        timingShifts = steps;
        var proposed = runs.StartProposal();
        Carry(steps[0], proposed.MeanDay);
        if (steps.Length > 1)
            Carry(steps[1], proposed.LogSd);

        runs.JudgeByData(runRatios);
        FindSizeShifts();
        runs.SizePrior.AddLogRatios(shiftedBack, runs.Current.LogApparent, runRatios);
        for (var run = 0; run < groupByRun.Length; run++)
            logRatios[groupByRun[run]] += runRatios[run];

        AddPriorRatios(sizeEffects, sizeShifts, logRatios);
        for (var coordinate = 0; coordinate < steps.Length; coordinate++)
            AddPriorRatios(timingEffects[coordinate], steps[coordinate], logRatios);
    }

    public void Accept(bool[] accepted)
    {
        sizeEffects.Shift(sizeShifts, accepted);
        for (var coordinate = 0; coordinate < timingShifts.Length; coordinate++)
            timingEffects[coordinate].Shift(timingShifts[coordinate], accepted);

        for (var run = 0; run < acceptedRuns.Length; run++)
            acceptedRuns[run] = accepted[groupByRun[run]];
        runs.Accept(acceptedRuns);
    }

    private static void AddPriorRatios(GroupEffects effects, double[] shifts, double[] logRatios)
    {
        for (var group = 0; group < logRatios.Length; group++)
            logRatios[group] += effects.LogPriorRatio(group, shifts[group]);
    }

    private void Carry(double[] shiftsByGroup, double[] valuesByRun)
    {
        for (var run = 0; run < groupByRun.Length; run++)
            valuesByRun[run] += shiftsByGroup[groupByRun[run]];
    }

    /// <summary>
    /// Also finds each proposed size less its group's shift, which the unshifted prior can then judge.
    /// </summary>
    private void FindSizeShifts()
    {
        var proposed = runs.Proposed.LogApparent;
        var current = runs.Current.LogApparent;
        Array.Clear(sizeShifts);
        for (var run = 0; run < groupByRun.Length; run++)
            sizeShifts[groupByRun[run]] += shareOfGroup[run] * (proposed[run] - current[run]);
        for (var run = 0; run < groupByRun.Length; run++)
            shiftedBack[run] = proposed[run] - sizeShifts[groupByRun[run]];
    }
}
