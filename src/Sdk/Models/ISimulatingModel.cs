using System.ComponentModel;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Sdk.Models;

/// <summary>A model that can make up data from a known truth. For <c>calibrate</c>.</summary>
[Description("data to simulate")]
public interface ISimulatingModel : IModel
{
    /// <summary>Draws parameters from the priors, and data given those. Null if the draw is impossible, and another is then tried.</summary>
    Replicate? Simulate(Seed seed);
}

/// <param name="Model">Bound to the simulated data.</param>
/// <param name="Truth">The quantities to judge, named as the estimates name them.</param>
public sealed record Replicate(IModel Model, IReadOnlyDictionary<string, double> Truth)
{
    /// <summary>Ways of fitting that are the model's own, by name. Each gives posterior draws by quantity.</summary>
    public IReadOnlyDictionary<string, Func<Seed, IReadOnlyDictionary<string, double[]>>> OwnMethods { get; init; } =
        new Dictionary<string, Func<Seed, IReadOnlyDictionary<string, double[]>>>();
}
