namespace Pipeline.Numerics.Sampling;

/// <summary>
/// The state of one Markov chain, with the updates that move it. Implement it for a model that needs its own sampling
/// scheme, such as Gibbs steps. Each chain has its own instance, which only one thread uses at a time.
/// </summary>
public interface IChain
{
    /// <summary>The updates of one sweep, in order. An update may appear more than once.</summary>
    IReadOnlyList<Update> Updates { get; }

    /// <summary>Writes the current value of each of the model's quantities, in the model's order.</summary>
    void Record(Span<double> draw);
}
