using System.ComponentModel;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Sdk.Models;

/// <summary>
/// The contract for <c>compare</c>: a Bayesian model that also gives each observation's likelihood in each draw.
/// Implement it so that users can compare the model's fit with those of other models of the same data.
/// </summary>
[Description("a likelihood for each observation")]
public interface IPointwiseModel : IBayesianModel
{
    /// <summary>The observations that the likelihood is made of.</summary>
    IReadOnlyList<DataPoint> Points { get; }

    /// <summary>
    /// How well one draw explains each of <see cref="Points"/>, in their order. Despite the name, nothing is estimated.
    /// </summary>
    /// <param name="draw">The values of <see cref="IBayesianModel.Quantities"/>.</param>
    PointFit[] Fit(double[] draw);

    /// <summary>The draw at which DIC takes its plug-in deviance. By default, each quantity's posterior mean.</summary>
    double[] Centre(IReadOnlyList<double[]> draws)
    {
        var means = new double[draws[0].Length];
        for (var quantity = 0; quantity < means.Length; quantity++)
            means[quantity] = Sample.Mean([.. draws.Select(draw => draw[quantity])]);
        return means;
    }
}

/// <summary>
/// One observation in a model's likelihood. List them in <see cref="IPointwiseModel.Points"/>, so that models of the
/// same data can be compared point by point even if they transform the data differently.
/// </summary>
/// <param name="Label">A name that is unique in the model, and the same in every model of these data.</param>
/// <param name="Value">The value as it was observed.</param>
/// <param name="Response">The value as the model transforms it, such as its log.</param>
/// <param name="LogJacobian">
/// ln d(response) / d(value), which makes likelihoods comparable across transformations. For a log it is -ln(value).
/// </param>
/// <param name="Caveat">Why the model's likelihood overstates how well it predicts this point, if it does.</param>
public sealed record DataPoint(
    string Label,
    double Value,
    double Response,
    double LogJacobian = 0,
    string? Caveat = null
)
{
    /// <summary>
    /// What the likelihood is, such as "a normal density" or "the probability of a count". Set it if the model's forms
    /// differ in this, and <c>compare</c> warns when it is given fits of different kinds. It then also gives a Pareto k
    /// of 0 to an observation whose score hardly varies between draws, as that of an empty cell may not.
    /// </summary>
    public string? Measure { get; init; }
}

/// <summary>
/// What one draw says of one <see cref="DataPoint"/>, on the scale of its response. Return one for each point from
/// <see cref="IPointwiseModel.Fit"/>.
/// </summary>
/// <param name="Mean">The expected response.</param>
/// <param name="Variance">The response's variance about that mean.</param>
/// <param name="LogLikelihood">The log density of the observed response, without the Jacobian.</param>
public readonly record struct PointFit(double Mean, double Variance, double LogLikelihood);
