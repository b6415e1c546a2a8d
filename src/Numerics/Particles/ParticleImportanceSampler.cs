using System.Collections.Concurrent;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Importance;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;

namespace Pipeline.Numerics.Particles;

/// <summary>One importance draw: parameters, one history given them, and the draw's unnormalised log weight.</summary>
internal sealed record WeightedPath(ParticlePath Path, double LogWeight);

/// <summary>
/// Importance sampling of a state-space model's parameters, with each draw weighted by a particle filter's estimate of
/// its likelihood. That estimate is unbiased, so the weighted paths target the exact posterior with any number of
/// particles (Tran, Scharth, Pitt and Kohn 2013).
/// </summary>
/// <remarks>
/// A point holds the normal scores of the parameters' prior quantiles, so its prior is standard normal.
/// </remarks>
/// <param name="dimension">How many parameters are free.</param>
/// <param name="fromUniforms">Gives the parameters that lie at the given quantiles of their priors.</param>
internal sealed class ParticleImportanceSampler(
    IParticleSystem system,
    int particles,
    int dimension,
    Func<double[], double[]> fromUniforms,
    Seed seed,
    Workers workers
)
{
    /// <summary>Filters are reused, because each holds much memory.</summary>
    private readonly ConcurrentBag<ParticleFilter> idleFilters = [];

    private readonly NormalMixture prior = NormalMixture.Standard(dimension);
    private readonly Lock furthestStepLock = new();
    private NormalMixture? learntProposal;

    /// <summary>How many draws have been tried, including those that had no weight.</summary>
    public int Tried { get; private set; }

    /// <summary>The most steps that any filter has completed.</summary>
    public int FurthestStep { get; private set; }

    /// <summary>Learns the proposal from pilot draws, which no estimate uses. False if all of them died out.</summary>
    public bool Adapt(int mostDraws = int.MaxValue)
    {
        learntProposal = ProposalAdaptation.Learn(
            dimension,
            (point, pilotSeed) => LogLikelihood(ParametersAt(point), pilotSeed),
            mostDraws,
            seed.For("pilot"),
            workers
        );
        return learntProposal is not null;
    }

    /// <summary>Tries so many more draws, and returns those that have any weight.</summary>
    public IReadOnlyList<WeightedPath> Draw(int count)
    {
        var draws = workers.Map(count, i => DrawOne(seed.For("draws").For(Tried + i)));
        Tried += count;
        return [.. draws.OfType<WeightedPath>()];
    }

    /// <summary>Repeated estimates of the log likelihood of the same parameters, which show how noisy it is.</summary>
    public double[] Replicate(double[] parameters, int count) =>
        workers.Map(count, i => LogLikelihood(parameters, seed.For("replicates").For(i)));

    /// <summary>A quantile of exactly 0 or 1 could give an infinite parameter, so each is kept just inside.</summary>
    private static double PriorQuantile(double z) => Math.Clamp(Normal.Cdf(z), double.Epsilon, Math.BitDecrement(1));

    private double[] ParametersAt(double[] point) => fromUniforms(Array.ConvertAll(point, PriorQuantile));

    /// <summary>Null if the filter died out.</summary>
    private WeightedPath? DrawOne(Seed drawSeed)
    {
        var proposal = learntProposal ?? prior;
        var point = proposal.Draw(drawSeed.Open());
        var logPriorOverProposal = prior.LogDensity(point) - proposal.LogDensity(point);
        var parameters = ParametersAt(point);

        var filter = BorrowFilter();
        var run = Run(filter, parameters, drawSeed.For("filter"));
        var path = run.DiedOut ? null : filter.Paths(1)[0];
        idleFilters.Add(filter);
        return path is null ? null : new WeightedPath(path, run.LogLikelihood + logPriorOverProposal);
    }

    private double LogLikelihood(double[] parameters, Seed filterSeed)
    {
        var filter = BorrowFilter();
        var run = Run(filter, parameters, filterSeed);
        idleFilters.Add(filter);
        return run.LogLikelihood;
    }

    private ParticleFilter BorrowFilter() =>
        idleFilters.TryTake(out var idle) ? idle : new ParticleFilter(system, particles);

    private FilterRun Run(ParticleFilter filter, double[] parameters, Seed filterSeed)
    {
        // The draws already run side by side, so each filter keeps to one thread.
        var run = filter.RunAt(parameters, filterSeed, workers.Alone);
        lock (furthestStepLock)
            FurthestStep = Math.Max(FurthestStep, run.Steps.Count);
        return run;
    }
}
