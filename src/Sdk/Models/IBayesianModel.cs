using System.ComponentModel;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Findings;

namespace Pipeline.Sdk.Models;

/// <summary>A model that says how to move a Markov chain over its posterior. For <c>mcmc</c>.</summary>
[Description("a posterior to sample")]
public interface IBayesianModel : IModel
{
    /// <summary>What a chain records, in its order.</summary>
    IReadOnlyList<Quantity> Quantities { get; }

    /// <summary>Quantities that the data cannot give. Each gets a row of nulls, so that none vanishes.</summary>
    IReadOnlyList<Quantity> Unestimated => [];

    /// <summary>A chain at a random start, spread more widely than the posterior.</summary>
    IChain StartChain(RandomStream random);

    /// <summary>Quantities whose draws would mislead. Their estimates are null, and <see cref="Review"/> must say why.</summary>
    IEnumerable<string> Withheld(IReadOnlyList<double[]> draws) => [];

    /// <summary>The model's own doubts about a posterior.</summary>
    IEnumerable<Finding> Review(IReadOnlyList<double[]> draws) => [];
}

/// <summary>A model that gives each observation's likelihood in each draw, which <c>compare</c> needs.</summary>
public interface IPointwiseModel : IBayesianModel
{
    IReadOnlyList<DataPoint> Points { get; }

    /// <summary>How each of <see cref="Points"/> is fitted in one draw of the model's quantities.</summary>
    PointFit[] Fit(double[] draw);

    /// <summary>The posterior mean at which DIC takes its plug-in deviance.</summary>
    double[] Centre(IReadOnlyList<double[]> draws) =>
        [.. draws[0].Select((_, i) => Sample.Mean([.. draws.Select(draw => draw[i])]))];
}

/// <param name="Label">Unique, and the same in every model of these data.</param>
/// <param name="Value">As it was observed.</param>
/// <param name="Response">As the model transforms it.</param>
/// <param name="LogJacobian">ln d(response) / d(value), which makes likelihoods compare across transformations.</param>
/// <param name="Caveat">Why the model's likelihood of this point flatters it, if it does.</param>
public sealed record DataPoint(
    string Label,
    double Value,
    double Response,
    double LogJacobian = 0,
    string? Caveat = null
);

/// <summary>The distribution of a response, and its log density at the one observed.</summary>
public readonly record struct PointFit(double Mean, double Variance, double LogLikelihood);
