using System.ComponentModel;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Sdk.Models;

/// <summary>
/// The contract for <c>calibrate</c>. Implement it for a model that can simulate data from a known truth, so that users
/// can check whether a method's estimates and intervals recover that truth.
/// </summary>
[Description("data to simulate")]
public interface ISimulatingModel : IModel
{
    /// <summary>Draws parameters from the priors, and then data given those parameters.</summary>
    /// <returns>Null if the draw is impossible. Another seed is then tried.</returns>
    Replicate? Simulate(Seed seed);
}

/// <summary>One simulated data set with the truth behind it, as <see cref="ISimulatingModel"/> returns it.</summary>
/// <param name="Model">A model bound to the simulated data, ready to be fitted.</param>
/// <param name="Truth">The true values of the quantities to judge, under the names that their estimates have.</param>
public sealed record Replicate(IModel Model, IReadOnlyDictionary<string, double> Truth)
{
    /// <summary>
    /// Ways of fitting these data that the model provides itself, by name. Each takes a seed, and returns posterior
    /// draws by the quantity's name.
    /// </summary>
    public IReadOnlyDictionary<string, Func<Seed, IReadOnlyDictionary<string, double[]>>> OwnMethods { get; init; } =
        new Dictionary<string, Func<Seed, IReadOnlyDictionary<string, double[]>>>();
}
