using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Sdk.Hierarchies.Crossed;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>One population's part of a chain: its runs, its hyperparameters, and the updates that move them.</summary>
internal sealed class PopulationChain
{
    private readonly Periods periods;

    public PopulationChain(Population population, ErrorsChain errors, RandomStream random)
    {
        State = new PopulationState(population, random);
        Teachers = new RunSet(population.Teachers, areMembers: true, State, errors, random);
        SetApart = Followers(population.Observed.Where(run => run.IsSetApart));

        var testCases = population.Observed.Where(run => run.IsTestCase);
        WithoutTotals = Followers(testCases.Select(run => run with { Total = null }));
        periods = Periods.For(population.Teachers);

        RunSet Followers(IEnumerable<StreamYear> runs) => new([.. runs], areMembers: false, State, errors, random);
    }

    public PopulationState State { get; }

    /// <summary>The runs that inform the hierarchies.</summary>
    public RunSet Teachers { get; }

    /// <summary>The runs that follow the hierarchies, and do not move them.</summary>
    public RunSet SetApart { get; }

    /// <summary>
    /// A second copy of each run that has a total, which sees only its counts. These too only follow.
    /// </summary>
    public RunSet WithoutTotals { get; }

    private string Label => State.Population.Label;

    /// <summary>
    /// The hyperparameters come first, so that the first sweep brings them from their priors to the runs.
    /// </summary>
    public List<Update> Updates(CountSdChain countSds)
    {
        var sizes = new SizeValues(Teachers);
        var meanDays = new TimingValues(Teachers, points => points.MeanDay);
        var logSds = new TimingValues(Teachers, points => points.LogSd);
        return
        [
            .. State.Abundance.Updates(sizes),
            .. State.MeanDay.Updates(meanDays),
            .. State.LogSd.Updates(logSds),
            .. RunUpdates(Teachers, Label, periods.Sizes),
            .. Shift("overall", state => state.OverallEffect(), periods.OverallShift),
            .. Shift(Population.Stream, state => state.EffectsOf(Population.Stream), periods.StreamShifts),
            .. Shift(Population.Year, state => state.EffectsOf(Population.Year), periods.YearShifts),
            .. State.Abundance.CarryingUpdates(sizes, periods.CarryingSizes),
            .. State.MeanDay.CarryingUpdates(meanDays, periods.CarryingTiming),
            .. State.LogSd.CarryingUpdates(logSds, periods.CarryingTiming),
            .. FollowerUpdates(SetApart, $"{Label},set apart", countSds),
            .. FollowerUpdates(WithoutTotals, $"{Label},without totals", countSds),
        ];
    }

    private static Update[] RunUpdates(RunSet runs, string label, int sizePeriod) =>
        [
            TimingLeap.Of($"leap[{label}]", runs),
            Update.Metropolis($"timing[{label}]", new TimingWalk(runs), TimingWalk.FirstSteps),
            Update.Metropolis($"size[{label}]", new SizeWalk(runs), SizeWalk.FirstStep).Every(sizePeriod),
        ];

    private static Update[] FollowerUpdates(RunSet runs, string label, CountSdChain countSds)
    {
        if (runs.Count == 0)
            return [];

        return [countSds.UpdateOfFollowers(runs, $"count_sd[{label}]"), .. RunUpdates(runs, label, sizePeriod: 1)];
    }

    private Update[] Shift(string name, Func<CrossedState, GroupEffects?> effectsIn, int period)
    {
        var update = GroupShift.Of($"{name}_shift[{Label}]", Teachers, State, effectsIn);
        return update is null ? [] : [update.Every(period)];
    }

    /// <summary>
    /// How many sweeps pass between the updates of each kind. Each takes the likelihood of every run, so the periods
    /// share the time between them. They affect only how well the chain mixes for its cost.
    /// </summary>
    private sealed record Periods(
        int Sizes,
        int OverallShift,
        int StreamShifts,
        int YearShifts,
        int CarryingSizes,
        int CarryingTiming
    )
    {
        /// <summary>
        /// With fewer counts a run than this, the hyperparameters are weakly held, and need more moves.
        /// </summary>
        private const double FewCountsPerRun = 2;

        public static Periods For(StreamYear[] runs)
        {
            var isSparse = runs.Average(run => run.Counts.Length) < FewCountsPerRun;
            return isSparse
                ? new(Sizes: 1, OverallShift: 1, StreamShifts: 1, YearShifts: 2, CarryingSizes: 2, CarryingTiming: 1)
                : new(Sizes: 2, OverallShift: 8, StreamShifts: 2, YearShifts: 4, CarryingSizes: 8, CarryingTiming: 2);
        }
    }
}
