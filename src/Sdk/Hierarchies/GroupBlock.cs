using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Optimisation;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>One group's parameters in a chain. They move together, on their unbounded coordinates.</summary>
internal sealed class GroupBlock(ILikelihoodGroup group, HyperTerm[] terms) : IBlock
{
    private const int ModeSearches = 2;

    /// <summary>The standard deviation of a search's start about the model's first guess.</summary>
    private const double SearchStartSd = 0.3;

    /// <summary>The optimiser needs bounds. These lie so far from the first guess that they are never met.</summary>
    private const double SearchRadius = 1e6;

    /// <summary>The mode is only a place to start from, so it is found roughly.</summary>
    private const double SearchTolerance = 0.01;

    /// <summary>Chains start this many times as far from the mode as draws of the posterior lie.</summary>
    private const double Overdispersion = 2;

    /// <summary>The size of the first steps where the curvature at the mode gives no covariance.</summary>
    private const double FallbackStep = 0.05;

    private readonly Func<double[], double> logLikelihood = group.CreateLogLikelihood();
    private State current = new(terms.Length);
    private State candidate = new(terms.Length);

    /// <summary>Each parameter's distribution in this group, at the chain's current hyperparameters.</summary>
    public GroupDensity[] Densities { get; } = new GroupDensity[terms.Length];

    /// <summary>The parameters' current values, on their natural scales.</summary>
    public double[] Values => current.Values;

    /// <summary>
    /// Places the block at its start, and returns the update that moves it. With much data the posterior is too narrow
    /// for a random walk to find, so the start is drawn around a mode, whose curvature also shapes the first proposals.
    /// </summary>
    public Update Start(RandomStream random)
    {
        var guess = FirstGuess();
        var box = new Box([.. guess.Select(x => x - SearchRadius)], [.. guess.Select(x => x + SearchRadius)]);
        var mode = FindMode(guess, box, random);

        var isFree = Array.ConvertAll(terms, _ => true);
        var covariance = Cholesky.Of(Curvature.Hessian(Cost, box, mode, isFree))?.Inverse();
        var factor = covariance is null ? null : Cholesky.Of(covariance);
        MoveNear(mode, factor, random);

        if (covariance is null || factor is null)
            return Update.Metropolis(group.Label, this, Array.ConvertAll(terms, _ => FallbackStep));
        return Update.Metropolis(group.Label, this, mode, covariance);
    }

    /// <summary>The log density of one parameter's current coordinate under some distribution.</summary>
    public double LogDensity(int term, GroupDensity density) => density.LogDensity(current.Statistics[term]);

    public void Read(Span<double> position) => current.Position.CopyTo(position);

    public double Propose(ReadOnlySpan<double> position)
    {
        SetCandidate(position);
        return LogPosterior(candidate) - LogPosterior(current);
    }

    public void Accept() => (current, candidate) = (candidate, current);

    private double[] FirstGuess()
    {
        var guess = new double[terms.Length];
        for (var i = 0; i < terms.Length; i++)
        {
            var support = terms[i].Support;
            guess[i] = support.ToCoordinate(support.Clamp(group.Parameters[i].Start));
        }

        return guess;
    }

    private double[] FindMode(double[] guess, Box box, RandomStream random)
    {
        var minima = new List<Minimum>();
        for (var search = 0; search < ModeSearches; search++)
        {
            var start = new double[guess.Length];
            for (var i = 0; i < start.Length; i++)
                start[i] = guess[i] + SearchStartSd * random.NextNormal();
            minima.Add(new QuasiNewton(Cost, box).Minimise(start, SearchTolerance));
        }

        var best = minima.MinBy(minimum => minimum.Cost)!;
        if (!double.IsFinite(best.Cost))
        {
            throw new InputException(
                null,
                $"the data of {group.Label} are impossible at every start. "
                    + "Check them, and the ranges of the parameters' distributions."
            );
        }

        return best.Point;
    }

    /// <summary>Moves to a random point near the mode, or to the mode itself if that point is impossible.</summary>
    /// <param name="factor">The Cholesky factor of the posterior's covariance, if that is known.</param>
    private void MoveNear(double[] mode, Cholesky? factor, RandomStream random)
    {
        var offset = new double[terms.Length];
        random.FillNormal(offset);
        factor?.Colour(offset);

        var scale = factor is null ? FallbackStep : Overdispersion;
        var start = new double[terms.Length];
        for (var i = 0; i < start.Length; i++)
            start[i] = mode[i] + scale * offset[i];

        SetCandidate(start);
        if (!double.IsFinite(LogPosterior(candidate)))
            SetCandidate(mode);
        Accept();
    }

    private double Cost(double[] position)
    {
        SetCandidate(position);
        return -LogPosterior(candidate);
    }

    private void SetCandidate(ReadOnlySpan<double> position)
    {
        position.CopyTo(candidate.Position);
        var isInsideSupport = true;
        for (var i = 0; i < terms.Length; i++)
        {
            var support = terms[i].Support;
            candidate.Values[i] = support.ToValue(position[i]);
            candidate.Statistics[i] = support.StatisticsOf(candidate.Values[i]);
            isInsideSupport &= candidate.Statistics[i].AreFinite;
        }

        candidate.LogLikelihood = isInsideSupport ? logLikelihood(candidate.Values) : double.NegativeInfinity;
    }

    private double LogPosterior(State state)
    {
        var sum = state.LogLikelihood;
        for (var i = 0; i < terms.Length; i++)
            sum += Densities[i].LogDensity(state.Statistics[i]);
        return sum;
    }

    /// <summary>A position of the block, with all that follows from it whatever the hyperparameters are.</summary>
    private sealed class State(int size)
    {
        public double[] Position { get; } = new double[size];

        public double[] Values { get; } = new double[size];

        public SufficientStatistics[] Statistics { get; } = new SufficientStatistics[size];

        public double LogLikelihood { get; set; }
    }
}
