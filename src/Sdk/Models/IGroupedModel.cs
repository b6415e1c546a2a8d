using System.ComponentModel;

namespace Pipeline.Sdk.Models;

/// <summary>A model whose data fall into groups, such as years or stocks, that can each be fitted alone. For <c>mle</c>.</summary>
[Description("a likelihood by group")]
public interface IGroupedModel : IModel
{
    /// <summary>What a group is, such as <c>year</c>. It names a column.</summary>
    string GroupName { get; }

    IReadOnlyList<IGroup> Groups { get; }
}

/// <summary>One group's data. A group is either an <see cref="ILikelihoodGroup"/> or an <see cref="ILeastSquaresGroup"/>.</summary>
public interface IGroup
{
    /// <summary>What goes in brackets after a parameter's name.</summary>
    string Label { get; }

    IReadOnlyList<FreeParameter> Parameters { get; }

    int ObservationCount { get; }

    /// <summary>Why the group cannot be fitted, if it cannot: "every count is zero".</summary>
    string? Obstacle => null;

    /// <summary>Special cases of the model, each to be tested by its likelihood ratio.</summary>
    IReadOnlyList<Hypothesis> Hypotheses => [];

    /// <summary>Other quantities at the best fit. They are reported with no errors.</summary>
    IEnumerable<KeyValuePair<Quantity, double>> Derive(double[] values) => [];
}

public interface ILikelihoodGroup : IGroup
{
    /// <summary>A function of the parameters' values for one thread, which may keep scratch space and its last results.</summary>
    Func<double[], double> CreateLogLikelihood();
}

/// <summary>A group with independent normal errors of one unknown variance.</summary>
public interface ILeastSquaresGroup : IGroup
{
    /// <summary>The observations, on the scale where their errors are normal.</summary>
    IReadOnlyList<double> Responses { get; }

    /// <summary>A function for one thread, which may keep scratch space.</summary>
    Predictor CreatePredictor();
}

/// <summary>Writes the expected responses at the parameters' values.</summary>
public delegate void Predictor(ReadOnlySpan<double> values, Span<double> expected);

/// <summary>A parameter to be searched for between finite bounds.</summary>
/// <param name="Start">A first guess.</param>
public sealed record FreeParameter(Quantity Quantity, double Lower, double Upper, double Start)
{
    /// <summary>Whether it is searched on the log scale, which needs bounds above 0.</summary>
    public bool IsLog { get; init; }

    /// <summary>About how far the first guess may be out, on the scale searched. Further starts are spread by this.</summary>
    public double Spread { get; init; } = 1;
}

/// <summary>That one parameter has a given value.</summary>
public sealed record Hypothesis(string Name, int Parameter, double Value);
