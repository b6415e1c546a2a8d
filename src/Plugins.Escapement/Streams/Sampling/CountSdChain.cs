using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Sdk.Hierarchies.Crossed;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>The part of a chain that holds each survey programme's sigma. Its values are the logs of those.</summary>
internal sealed class CountSdChain : IMemberValues
{
    /// <summary>A first guess at the posterior standard deviation of the log of a sigma.</summary>
    private const double FirstStep = 0.2;

    /// <summary>A carrying update takes every run's likelihood, so it waits for this many sweeps.</summary>
    private const int CarryingPeriod = 8;

    private readonly Region region;
    private readonly double[] logSds;
    private readonly double[] proposedSds;
    private readonly ProgrammeRuns[] teachers;
    private double[] lastSteps = [];

    /// <param name="teacherSets">The runs that inform the sigmas. Their own sigmas are set here.</param>
    public CountSdChain(Region region, IEnumerable<RunSet> teacherSets, RandomStream random)
    {
        this.region = region;
        State = new CrossedState(region.CountSd, random);
        logSds = [.. State.Means.ToArray().Select(mean => mean + State.Sd * random.NextNormal())];
        proposedSds = new double[logSds.Length];
        teachers = [.. teacherSets.Select(runs => new ProgrammeRuns(runs, region))];
        foreach (var runs in teachers)
            Apply(runs);
    }

    public CrossedState State { get; }

    public ReadOnlySpan<double> Current => logSds;

    public IEnumerable<Update> Updates() =>
        [
            .. State.Updates(this),
            Update.Metropolis("count_sd", new ProgrammeWalk(this), FirstStep),
            .. State.CarryingUpdates(this, CarryingPeriod),
        ];

    /// <summary>The update by which runs that do not inform the sigmas take their current values.</summary>
    public Update UpdateOfFollowers(RunSet followers, string name)
    {
        var runs = new ProgrammeRuns(followers, region);
        return Update.Gibbs(name, _ => Apply(runs));
    }

    public void Propose(double[] steps, double[] logRatios)
    {
        lastSteps = steps;
        for (var programme = 0; programme < steps.Length; programme++)
            proposedSds[programme] = logSds[programme] + steps[programme];
        Portable.ExpInPlace(proposedSds);

        Array.Clear(logRatios);
        foreach (var runs in teachers)
            runs.Propose(proposedSds, steps, logRatios);
    }

    public void Accept(bool[] accepted)
    {
        for (var programme = 0; programme < accepted.Length; programme++)
            logSds[programme] += accepted[programme] ? lastSteps[programme] : 0;
        foreach (var runs in teachers)
            runs.Accept(accepted);
    }

    private void Apply(ProgrammeRuns runs) => runs.SetSds(programme => Portable.Exp(logSds[programme]));

    /// <summary>A step in each programme's sigma, under its hierarchy.</summary>
    private sealed class ProgrammeWalk(CountSdChain chain) : IBlockSet
    {
        private readonly SetPrior prior = new(chain.State, ownMeans: null);
        private readonly double[] proposed = new double[chain.logSds.Length];

        public int Count => proposed.Length;

        public void Propose(double[][] steps, double[] logRatios)
        {
            chain.Propose(steps[0], logRatios);
            chain.logSds.CopyTo(proposed, 0);
            Steps.Add(steps[0], proposed);
            prior.AddLogRatios(proposed, chain.logSds, logRatios);
        }

        public void Accept(bool[] accepted) => chain.Accept(accepted);
    }
}
