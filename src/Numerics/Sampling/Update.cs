using Pipeline.Numerics.Randomness;

namespace Pipeline.Numerics.Sampling;

/// <summary>One step of a Markov chain's sweep. It must leave the posterior unchanged.</summary>
public abstract class Update
{
    private int period = 1;
    private long calls;
    private long tried;
    private long accepted;

    private protected Update(string name) => Name = name;

    public string Name { get; }

    internal abstract string Kind { get; }

    /// <summary>Since warm-up ended.</summary>
    internal double AcceptanceRate => (double)accepted / tried;

    /// <summary>A draw from a full conditional distribution.</summary>
    public static Update Gibbs(string name, Action<RandomStream> draw) => new Own(name, "gibbs", random =>
        {
            draw(random);
            return true;
        });

    /// <summary>A Metropolis-Hastings step with the model's own proposal. It says whether it moved.</summary>
    public static Update Hastings(string name, Func<RandomStream, bool> attempt) => new Own(name, "hastings", attempt);

    /// <summary>A Metropolis step whose proposal the sampler learns during warm-up.</summary>
    /// <param name="steps">A first guess at each coordinate's standard deviation.</param>
    public static Update Metropolis(string name, IBlock block, params double[] steps)
    {
        var covariance = new double[steps.Length, steps.Length];
        for (var i = 0; i < steps.Length; i++)
            covariance[i, i] = steps[i] * steps[i];
        return new AdaptiveMetropolis(name, block, null, covariance);
    }

    /// <summary>A Metropolis step that starts from a normal approximation, such as the one at the mode, and refines it during warm-up.</summary>
    public static Update Metropolis(string name, IBlock block, double[] mean, double[,] covariance) =>
        new AdaptiveMetropolis(name, block, mean, covariance);

    /// <summary>After warm-up, makes the step only every so many sweeps. For one that is costly and seldom needed.</summary>
    public Update Every(int sweeps)
    {
        period = sweeps;
        return this;
    }

    internal void Apply(RandomStream random)
    {
        if (period > 1 && calls++ % period != 0)
            return;

        tried++;
        accepted += Step(random) ? 1 : 0;
    }

    /// <summary>A step that may also tune later ones.</summary>
    internal virtual void Warm(RandomStream random, WarmUp phase) => Step(random);

    private protected abstract bool Step(RandomStream random);

    private sealed class Own(string name, string kind, Func<RandomStream, bool> step) : Update(name)
    {
        internal override string Kind => kind;

        private protected override bool Step(RandomStream random) => step(random);
    }
}

/// <summary>Coordinates of a chain's state that are proposed together.</summary>
public interface IBlock
{
    void Read(Span<double> position);

    /// <summary>The log of the target density there over that at the current position, in these coordinates. The state does not change.</summary>
    double Propose(ReadOnlySpan<double> position);

    /// <summary>Moves to the position last proposed.</summary>
    void Accept();
}
