using System.ComponentModel;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Findings;

namespace Pipeline.Sdk.Models;

/// <summary>
/// The contract for <c>plan</c>. Implement it for a model that can simulate what follows from each of some management
/// plans, such as catch levels, so that users can compare their outcomes and risks.
/// </summary>
[Description("plans to simulate")]
public interface IPlanModel : IModel
{
    /// <summary>The names of the plans.</summary>
    IReadOnlyList<string> Plans { get; }

    /// <summary>The names of the fitted quantities that a simulation starts from.</summary>
    IReadOnlyList<string> Inputs { get; }

    /// <summary>The quantities that <see cref="Simulate"/> gives, in its order.</summary>
    IReadOnlyList<Quantity> Outcomes { get; }

    /// <summary>
    /// The model that starts from a fit with these names. Implement it if <see cref="Inputs"/> depend on what was
    /// fitted, as they do for a <see cref="Hierarchies.HierarchicalModel"/>.
    /// </summary>
    /// <param name="fitted">The names of the fit's estimates, or of its columns of draws.</param>
    IPlanModel Expecting(IReadOnlyCollection<string> fitted) => this;

    /// <summary>
    /// Simulates one future, and returns its <see cref="Outcomes"/>. Every plan gets the same inputs and seed. Use each
    /// random number for the same purpose under every plan, so that plans differ by their effects and not by luck.
    /// </summary>
    /// <param name="plan">An index into <see cref="Plans"/>.</param>
    /// <param name="inputs">The values of <see cref="Inputs"/>, in their order.</param>
    double[] Simulate(int plan, double[] inputs, Seed seed);

    /// <summary>The model's own doubts about the simulated outcomes.</summary>
    /// <param name="estimates">By name, in the form <c>outcome[plan]</c>.</param>
    IEnumerable<Finding> Review(IReadOnlyDictionary<string, Estimate> estimates) => [];
}
