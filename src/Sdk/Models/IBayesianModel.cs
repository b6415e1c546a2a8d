using System.ComponentModel;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Sdk.Findings;

namespace Pipeline.Sdk.Models;

/// <summary>
/// The contract for <c>mcmc</c>: a model that says how to move a Markov chain over its posterior. Implement it when
/// the model needs updates of its own. For up to about ten parameters, <see cref="LikelihoodModel"/> is less work.
/// </summary>
[Description("a posterior to sample")]
public interface IBayesianModel : IModel
{
    /// <summary>The quantities that a chain records in each draw, in their order.</summary>
    IReadOnlyList<Quantity> Quantities { get; }

    /// <summary>Quantities that the data cannot give. Each gets a row of nulls, so that none vanishes.</summary>
    IReadOnlyList<Quantity> Unestimated => [];

    /// <summary>
    /// A new chain at a random start. Starts should be spread more widely than the posterior, so that chains which
    /// agree are evidence of convergence.
    /// </summary>
    IChain StartChain(RandomStream random);

    /// <summary>
    /// The names of quantities whose draws would mislead. Their estimates are null, and <see cref="Review"/> must say
    /// why.
    /// </summary>
    /// <param name="draws">Each holds the values of <see cref="Quantities"/>.</param>
    IEnumerable<string> Withheld(IReadOnlyList<double[]> draws) => [];

    /// <summary>The model's own doubts about a posterior.</summary>
    /// <param name="draws">Each holds the values of <see cref="Quantities"/>.</param>
    IEnumerable<Finding> Review(IReadOnlyList<double[]> draws) => [];
}
