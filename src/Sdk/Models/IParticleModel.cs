using System.ComponentModel;
using Pipeline.Numerics.Particles;
using Pipeline.Sdk.Findings;

namespace Pipeline.Sdk.Models;

/// <summary>
/// The contract for <c>particle-filter</c> and <c>particle-posterior</c>. Implement it for a state-space model: one
/// whose state moves at random from step to step, under parameters that are unknown but do not change over time.
/// </summary>
[Description("a particle step")]
public interface IParticleModel : IModel
{
    /// <summary>The dynamics and the likelihood, as a step over a block of particles.</summary>
    IParticleSystem System { get; }

    /// <summary>The parameters with their priors, in the order in which the system takes them.</summary>
    IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>What a step is, such as <c>year</c>. It names a column of the results.</summary>
    string StepName { get; }

    /// <summary>The first step's label, such as its year. The labels of later steps count up from it.</summary>
    int FirstStep { get; }

    /// <summary>The series that the system records, in its order.</summary>
    IReadOnlyList<Quantity> Series { get; }

    /// <summary>The quantities that <see cref="Derive"/> gives, in its order.</summary>
    IReadOnlyList<Quantity> Derived { get; }

    /// <summary>One particle's values of <see cref="Derived"/>.</summary>
    /// <param name="parameters">The particle's values of <see cref="Parameters"/>.</param>
    /// <param name="history">
    /// Its recorded values, by series and step. This method may fill in series that only the whole history decides.
    /// </param>
    /// <param name="state">Its state after the last step.</param>
    double[] Derive(double[] parameters, double[,] history, double[] state);

    /// <summary>The observation that a series is fitted to at a step, if there is one. Both count from 0.</summary>
    Observation? Observed(int series, int step) => null;

    /// <summary>A message that says why a step may have left no particle alive, and gives the remedy.</summary>
    string ExplainExtinction(int step);

    /// <summary>The model's own doubts about a posterior.</summary>
    /// <param name="estimates">By the quantity's name.</param>
    IEnumerable<Finding> Review(IReadOnlyDictionary<string, Estimate> estimates) => [];
}

/// <summary>
/// An observed value with its standard error. Return one from <see cref="IParticleModel.Observed"/> to have it shown
/// beside the fitted series.
/// </summary>
public readonly record struct Observation(double Value, double Se);
