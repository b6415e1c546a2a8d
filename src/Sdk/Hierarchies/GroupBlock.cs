using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Optimisation;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>One group's parameters in a chain, which move together.</summary>
internal sealed class GroupBlock(ILikelihoodGroup group, HyperTerm[] terms) : IBlock
{
    private const int Searches = 2;
    private const double Overdispersion = 2;

    private readonly Func<double[], double> logLikelihood = group.CreateLogLikelihood();
    private State current = new(terms.Length);
    private State candidate = new(terms.Length);

    public GroupDensity[] Densities { get; } = new GroupDensity[terms.Length];

    public double[] Values => current.Values;

    /// <summary>
    /// Much data make a posterior too narrow for a random walk to find. So a chain climbs to a mode from random starts, and begins
    /// twice as far from it as the posterior would. The curvature there shapes its first proposals.
    /// </summary>
    public Update Start(RandomStream random)
    {
        var guess = terms.Select((term, i) => term.Coordinate(term.Inside(group.Parameters[i].Start))).ToArray();
        var box = new Box([.. guess.Select(x => x - 1e6)], [.. guess.Select(x => x + 1e6)]);
        var mode = Enumerable
            .Range(0, Searches)
            .Select(_ =>
                new QuasiNewton(Cost, box).Minimise(
                    [.. guess.Select(x => x + 0.3 * random.NextNormal())],
                    tolerance: 0.01
                )
            )
            .MinBy(found => found.Cost)!;
        if (!double.IsFinite(mode.Cost))
            throw new InputException(
                null,
                $"the data of {group.Label} are impossible at every start. Check them, and the ranges of the parameters' distributions."
            );

        var covariance = Cholesky.Of(Curvature.Hessian(Cost, box, mode.Point, [.. terms.Select(_ => true)]))?.Inverse();
        var shape = covariance is null ? null : Cholesky.Of(covariance);
        var offset = new double[terms.Length];
        random.FillNormal(offset);
        shape?.Colour(offset);
        if (
            !double.IsFinite(
                Cost([.. mode.Point.Zip(offset, (x, z) => x + (shape is null ? 0.05 : Overdispersion) * z)])
            )
        )
            Cost(mode.Point);
        Accept();
        return shape is null
            ? Update.Metropolis(group.Label, this, [.. terms.Select(_ => 0.05)])
            : Update.Metropolis(group.Label, this, mode.Point, covariance!);
    }

    public double LogDensity(int term, GroupDensity density) =>
        density.Log(current.Statistics[2 * term], current.Statistics[2 * term + 1]);

    public void Read(Span<double> position) => current.Position.CopyTo(position);

    public double Propose(ReadOnlySpan<double> position)
    {
        Evaluate(position);
        return LogPosterior(candidate) - LogPosterior(current);
    }

    public void Accept() => (current, candidate) = (candidate, current);

    private double Cost(double[] position)
    {
        Evaluate(position);
        return -LogPosterior(candidate);
    }

    private void Evaluate(ReadOnlySpan<double> position)
    {
        position.CopyTo(candidate.Position);
        for (var i = 0; i < terms.Length; i++)
            terms[i]
                .WriteStatistics(candidate.Values[i] = terms[i].Value(position[i]), candidate.Statistics.AsSpan(2 * i));
        candidate.LogLikelihood = Array.TrueForAll(candidate.Statistics, double.IsFinite)
            ? logLikelihood(candidate.Values)
            : double.NegativeInfinity;
    }

    private double LogPosterior(State state)
    {
        var sum = state.LogLikelihood;
        for (var i = 0; i < terms.Length; i++)
            sum += Densities[i].Log(state.Statistics[2 * i], state.Statistics[2 * i + 1]);
        return sum;
    }

    private sealed class State(int size)
    {
        public double[] Position { get; } = new double[size];

        public double[] Values { get; } = new double[size];

        public double[] Statistics { get; } = new double[2 * size];

        public double LogLikelihood { get; set; }
    }
}
