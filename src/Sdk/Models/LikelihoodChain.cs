using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;

namespace Pipeline.Sdk.Models;

/// <summary>
/// A Markov chain over a <see cref="LikelihoodModel"/>. It moves all the free parameters as one Metropolis block, on
/// the scores of <see cref="ParameterSpace"/>.
/// </summary>
internal sealed class LikelihoodChain : IChain, IBlock
{
    /// <summary>
    /// A chain starts at the likeliest of this many prior draws: few, so that starts stay spread out.
    /// </summary>
    private const int StartingDraws = 50;

    /// <summary>The size of the first steps, in scores. Warm-up then tunes it.</summary>
    private const double FirstStep = 0.1;

    private readonly LikelihoodModel model;
    private readonly ParameterSpace space;
    private State current;
    private State proposed;

    public LikelihoodChain(LikelihoodModel model, ParameterSpace space, RandomStream random)
    {
        this.model = model;
        this.space = space;
        current = StateAt(space.LikeliestPriorDraw(StartingDraws, random));

        // A random walk mixes more slowly in more dimensions, so a sweep makes one step for each free parameter.
        var freeCount = space.FreeIndices.Length;
        var step = Update.Metropolis("parameters", this, [.. Enumerable.Repeat(FirstStep, freeCount)]);
        Updates = [.. Enumerable.Repeat(step, freeCount)];
    }

    public IReadOnlyList<Update> Updates { get; }

    public void Read(Span<double> position) => current.Scores.CopyTo(position);

    public double Propose(ReadOnlySpan<double> position)
    {
        proposed = StateAt(position.ToArray());
        return proposed.LogPosterior - current.LogPosterior;
    }

    public void Accept() => current = proposed;

    public void Record(Span<double> draw)
    {
        var values = space.ValuesAt(current.Scores);
        values.CopyTo(draw);
        model.Derive(values).CopyTo(draw[values.Length..]);
    }

    private State StateAt(double[] scores)
    {
        var logLikelihood = space.LogLikelihood(space.ValuesAt(scores));
        var sumOfSquares = scores.Sum(score => score * score);
        return new State(scores, logLikelihood - sumOfSquares / 2);
    }

    private readonly record struct State(double[] Scores, double LogPosterior);
}
