using System.ComponentModel;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Findings;

namespace Pipeline.Sdk.Models;

/// <summary>A model that can simulate what follows from each of some named plans. For <c>plan</c>.</summary>
[Description("plans to simulate")]
public interface IPlanModel : IModel
{
    IReadOnlyList<string> Plans { get; }

    /// <summary>The names of the fitted quantities that a simulation starts from.</summary>
    IReadOnlyList<string> Inputs { get; }

    IReadOnlyList<Quantity> Outcomes { get; }

    /// <summary>
    /// One future's outcomes. Every plan gets the same inputs and seed, and should use each random number for the same purpose,
    /// so that plans differ by their effects and not by luck.
    /// </summary>
    double[] Simulate(int plan, double[] inputs, Seed seed);

    /// <summary>The model's own doubts, given estimates named as <c>outcome[plan]</c>.</summary>
    IEnumerable<Finding> Review(IReadOnlyDictionary<string, Estimate> estimates) => [];
}
