using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Optimisation;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>One group's parameters in a chain. They move together, on their unbounded coordinates.</summary>
internal sealed class GroupBlock(ILikelihoodGroup group, HyperTerm[] terms, JointDensity density) : IBlock
{
    private const int ModeSearches = 2;

    /// <summary>A wide search has this many starts near the first guess, and as many drawn at random.</summary>
    private const int WideSearches = 6;

    /// <summary>A mode whose log density is this far below another's holds next to none of the posterior.</summary>
    private const double NegligibleDrop = 8;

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

    /// <summary>The parameters' distribution in this group, at the chain's current hyperparameters.</summary>
    public JointDensity Density { get; set; } = density;

    /// <summary>The parameters' current values, on their natural scales.</summary>
    public double[] Values => current.Values;

    /// <summary>
    /// Places the block at its start, and returns the update that moves it. With much data the posterior is too narrow
    /// for a random walk to find, so the start is drawn around a mode, whose curvature also shapes the first proposals.
    /// </summary>
    /// <param name="bestKnown">
    /// A mode to start from if the block's own is far lower. One that is nearly as high is kept, so that chains which
    /// disagree still reveal it.
    /// </param>
    public Update Start(RandomStream random, double[]? bestKnown)
    {
        var box = SearchBox();
        var own = BestOf(Enumerable.Range(0, ModeSearches).Select(_ => NearFirstGuess(random)));
        var known = bestKnown is null
            ? own
            : BestOf([
                [.. bestKnown],
            ]);
        var mode = RequireFinite(known.Cost < own.Cost - NegligibleDrop ? known : own);

        var isFree = Array.ConvertAll(terms, _ => true);
        var covariance = Cholesky.Of(Curvature.Hessian(Cost, box, mode, isFree))?.Inverse();
        var factor = covariance is null ? null : Cholesky.Of(covariance);
        MoveNear(mode, factor, random);

        if (covariance is null || factor is null)
            return Update.Metropolis(group.Label, this, Array.ConvertAll(terms, _ => FallbackStep));
        return Update.Metropolis(group.Label, this, mode, covariance);
    }

    /// <summary>The highest mode that many searches find.</summary>
    public Minimum SearchWidely(Seed seed)
    {
        var random = seed.Open();
        var starts = new List<double[]>();
        for (var search = 0; search < WideSearches; search++)
        {
            Seed[] seeds = [.. terms.Select(term => seed.For(search).For(term.Name))];
            starts.Add(PositionOf(Density.Draw(seeds)));
            starts.Add(NearFirstGuess(random));
        }

        return BestOf(starts);
    }

    /// <summary>The change in log density if one term's hyperparameters were to give this distribution.</summary>
    public double LogDensityChange(int term, JointDensity proposed)
    {
        var statistics = SufficientStatistics.ReadFrom(current.Statistics, term);
        var ownChange = proposed[term].LogDensity(statistics) - Density[term].LogDensity(statistics);
        var sharedChange = proposed.LogDependence(current.Statistics) - Density.LogDependence(current.Statistics);
        return ownChange + sharedChange;
    }

    public void Read(Span<double> position) => current.Position.CopyTo(position);

    public double Propose(ReadOnlySpan<double> position)
    {
        SetCandidate(position);
        return LogPosterior(candidate) - LogPosterior(current);
    }

    public void Accept() => (current, candidate) = (candidate, current);

    private double[] PositionOf(IEnumerable<double> values) =>
        [.. terms.Zip(values, (term, value) => term.Support.ToCoordinate(term.Support.Clamp(value)))];

    private double[] FirstGuess() => PositionOf(group.Parameters.Select(parameter => parameter.Start));

    private double[] NearFirstGuess(RandomStream random) =>
        Array.ConvertAll(FirstGuess(), guess => guess + SearchStartSd * random.NextNormal());

    private Box SearchBox()
    {
        var guess = FirstGuess();
        return new Box([.. guess.Select(x => x - SearchRadius)], [.. guess.Select(x => x + SearchRadius)]);
    }

    private Minimum BestOf(IEnumerable<double[]> starts)
    {
        var box = SearchBox();
        var minima = starts.Select(start => new QuasiNewton(Cost, box).Minimise(start, SearchTolerance));
        return minima.MinBy(minimum => minimum.Cost)!;
    }

    private double[] RequireFinite(Minimum best)
    {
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
            var statistics = support.StatisticsOf(candidate.Values[i]);
            statistics.WriteTo(candidate.Statistics, i);
            isInsideSupport &= statistics.AreFinite;
        }

        candidate.LogLikelihood = isInsideSupport ? logLikelihood(candidate.Values) : double.NegativeInfinity;
    }

    private double LogPosterior(State state) => Density.AddLogDensity(state.LogLikelihood, state.Statistics);

    /// <summary>A position of the block, with all that follows from it whatever the hyperparameters are.</summary>
    private sealed class State(int size)
    {
        public double[] Position { get; } = new double[size];

        public double[] Values { get; } = new double[size];

        public double[] Statistics { get; } = new double[SufficientStatistics.Size * size];

        public double LogLikelihood { get; set; }
    }
}
