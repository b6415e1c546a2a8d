using System.Collections.Concurrent;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Importance;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;

namespace Pipeline.Numerics.Particles;

/// <summary>One importance draw: parameters, one history given them, and its unnormalised log weight.</summary>
internal sealed record WeightedPath(ParticlePath Path, double LogWeight);

/// <summary>
/// Importance sampling of a state-space model's parameters, each weighted by a particle filter's likelihood.
/// That estimate is unbiased, so the weighted paths target the exact posterior with any number of particles
/// (Tran, Scharth, Pitt and Kohn 2013).
/// </summary>
/// <param name="dimension">How many parameters are free.</param>
/// <param name="fromUniforms">The parameters whose prior quantiles are the given ones.</param>
internal sealed class ParticleImportanceSampler(
    IParticleSystem system,
    int particles,
    int dimension,
    Func<double[], double[]> fromUniforms,
    Seed seed,
    Workers workers
)
{
    private readonly ConcurrentBag<ParticleFilter> idleFilters = [];
    private readonly NormalMixture prior = NormalMixture.Standard(dimension);
    private readonly Lock progress = new();
    private NormalMixture? proposal;

    /// <summary>How many draws have been tried, those of no weight included.</summary>
    public int Tried { get; private set; }

    /// <summary>The most steps that any filter has completed.</summary>
    public int FurthestStep { get; private set; }

    /// <summary>Learns the proposal from pilot draws, which no estimate uses. False if all of them died out.</summary>
    public bool Adapt(int mostDraws = int.MaxValue)
    {
        proposal = ProposalAdaptation.Learn(
            dimension,
            (point, pilotSeed) => Filter(Parameters(point), pilotSeed, (run, _) => run.LogLikelihood),
            mostDraws,
            seed.For("pilot"),
            workers
        );
        return proposal is not null;
    }

    /// <summary>Tries so many more draws, and returns those that have any weight.</summary>
    public IReadOnlyList<WeightedPath> Draw(int count)
    {
        var source = proposal ?? prior;
        var draws = workers.Map(count, i =>
        {
            var drawSeed = seed.For("draws").For(Tried + i);
            var point = source.Draw(drawSeed.Open());
            var logRatio = prior.LogDensity(point) - source.LogDensity(point);
            return Filter(Parameters(point), drawSeed.For("filter"), (run, filter) =>
                run.DiedOut ? null : new WeightedPath(filter.Paths(1)[0], run.LogLikelihood + logRatio)
            );
        });
        Tried += count;
        return [.. draws.OfType<WeightedPath>()];
    }

    /// <summary>Repeated estimates of the log likelihood at one point, which show how noisy it is.</summary>
    public double[] Replicate(double[] parameters, int count) =>
        workers.Map(count, i => Filter(parameters, seed.For("replicates").For(i), (run, _) => run.LogLikelihood));

    private double[] Parameters(double[] point) =>
        fromUniforms(Array.ConvertAll(point, z => Math.Clamp(Normal.Cdf(z), double.Epsilon, Math.BitDecrement(1))));

    private T Filter<T>(double[] parameters, Seed filterSeed, Func<FilterRun, ParticleFilter, T> read)
    {
        var filter = idleFilters.TryTake(out var idle) ? idle : new ParticleFilter(system, particles);
        var run = filter.RunAt(parameters, filterSeed, workers.Alone);
        lock (progress)
            FurthestStep = Math.Max(FurthestStep, run.Steps.Count);
        var result = read(run, filter);
        idleFilters.Add(filter);
        return result;
    }
}
