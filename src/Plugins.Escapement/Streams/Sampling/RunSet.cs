using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Escapement.Streams.Kernels;
using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Sdk.Hierarchies.Crossed;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>
/// Some of a population's runs in a chain, which all move in one pass. A move calls <see cref="StartProposal"/>,
/// changes the coordinates that it returns, calls <see cref="JudgeByData"/>, and ends with <see cref="Accept"/>.
/// </summary>
internal sealed class RunSet
{
    // A chain starts each run about this far from a rough fit to its own counts.
    private const double StartDays = 6;
    private const double StartLogSd = 0.3;
    private const double StartExcess = 0.5;

    private readonly RunLikelihoods likelihoods;
    private readonly int[] runsWithTotals;

    /// <param name="areMembers">
    /// Whether they are the members of the hierarchies. Otherwise they only follow those.
    /// </param>
    public RunSet(StreamYear[] runs, bool areMembers, PopulationState state, ErrorsChain errors, RandomStream random)
    {
        Runs = runs;
        Errors = Array.ConvertAll(runs, errors.Of);
        runsWithTotals = [.. Enumerable.Range(0, runs.Length).Where(run => runs[run].Total is not null)];
        SizePrior = PriorOf(state.Abundance, state.Population.Abundance);
        MeanDayPrior = PriorOf(state.MeanDay, state.Population.MeanDay);
        LogSdPrior = PriorOf(state.LogSd, state.Population.LogSd);

        likelihoods = new RunLikelihoods(runs);
        Current = new RunPoints(likelihoods.Length);
        Proposed = new RunPoints(likelihoods.Length);
        Start(random);

        SetPrior PriorOf(CrossedState values, CrossedHierarchy hierarchy) =>
            new(values, areMembers ? null : [.. runs.Select(Population.MemberOf).Select(hierarchy.MeanOf)]);
    }

    public StreamYear[] Runs { get; }

    public int Count => Runs.Length;

    public RunErrors[] Errors { get; }

    /// <summary>The prior of the log of apparent escapement.</summary>
    public SetPrior SizePrior { get; }

    public SetPrior MeanDayPrior { get; }

    public SetPrior LogSdPrior { get; }

    public RunPoints Current { get; }

    public RunPoints Proposed { get; }

    /// <summary>Brings <see cref="Current"/> up to date after its sigmas have been set.</summary>
    public void Refresh() => likelihoods.Evaluate(Current);

    public RunPoints StartProposal()
    {
        Proposed.CopyCoordinatesFrom(Current);
        return Proposed;
    }

    /// <summary>Writes each run's log ratio of the likelihood of its counts and its total.</summary>
    public void JudgeByData(double[] logRatios)
    {
        likelihoods.Evaluate(Proposed);
        var proposed = Proposed.LogLikelihood;
        var current = Current.LogLikelihood;
        for (var run = 0; run < logRatios.Length; run++)
            logRatios[run] = proposed[run] - current[run];

        foreach (var run in runsWithTotals)
        {
            var expected = Errors[run].LogApparentGiven(Runs[run].Total!);
            logRatios[run] +=
                expected.LogKernel(Proposed.LogApparent[run]) - expected.LogKernel(Current.LogApparent[run]);
        }
    }

    /// <summary>Likewise, with the prior of each run's size.</summary>
    public void JudgeByDataAndSize(double[] logRatios)
    {
        JudgeByData(logRatios);
        SizePrior.AddLogRatios(Proposed.LogApparent, Current.LogApparent, logRatios);
    }

    public void Accept(bool[] accepted) => Current.CopyFrom(Proposed, accepted);

    private void Start(RandomStream random)
    {
        var usualDays = MeanDayPrior.Means();
        foreach (var (index, run) in Runs.Index())
        {
            Current.MeanDay[index] = (run.LikelyMeanDay ?? usualDays[index]) + StartDays * random.NextNormal();
            Current.LogSd[index] = PopulationPriors.UsualLogSd + StartLogSd * random.NextNormal();
            Current.Excess[index] = StartExcess * random.NextNormal();
            Current.CountSd[index] = Region.CountSdApart;
        }

        Refresh();

        // With no counts to match, an excess of zero means nothing, so a run with only a total starts at that.
        foreach (var index in runsWithTotals.Where(index => Runs[index].Counts.Length == 0))
            Current.Excess[index] += Runs[index].Total!.LogFish - Current.LogApparent[index];
        Refresh();
    }
}
