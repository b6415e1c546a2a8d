using System.ComponentModel;
using Pipeline.Numerics.Particles;
using Pipeline.Sdk.Findings;

namespace Pipeline.Sdk.Models;

/// <summary>A state-space model with fixed parameters, for <c>particle-filter</c> and <c>particle-posterior</c>.</summary>
[Description("a particle step")]
public interface IParticleModel : IModel
{
    IParticleSystem System { get; }

    IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>What a step is, such as <c>year</c>. It names a column.</summary>
    string StepName { get; }

    /// <summary>The first step's label. Later steps count up from it.</summary>
    int FirstStep { get; }

    /// <summary>The series that the system records, in its order.</summary>
    IReadOnlyList<Quantity> Series { get; }

    /// <summary>The quantities that <see cref="Derive"/> gives, in its order.</summary>
    IReadOnlyList<Quantity> Derived { get; }

    /// <summary>One particle's derived quantities. It may also fill series that only the whole history decides.</summary>
    /// <param name="history">Recorded values by series and step.</param>
    /// <param name="state">After the last step.</param>
    double[] Derive(double[] parameters, double[,] history, double[] state);

    /// <summary>The observation that a series is fitted to at a step, if there is one.</summary>
    Observation? Observed(int series, int step) => null;

    /// <summary>Why a step may have left no particle alive, with the remedy.</summary>
    string ExplainExtinction(int step);

    /// <summary>The model's own doubts about a posterior.</summary>
    IEnumerable<Finding> Review(IReadOnlyDictionary<string, Estimate> estimates) => [];
}

/// <summary>An observed value with its standard error.</summary>
public readonly record struct Observation(double Value, double Se);
