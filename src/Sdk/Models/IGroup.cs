using Pipeline.Numerics.Randomness;

namespace Pipeline.Sdk.Models;

/// <summary>
/// One group of an <see cref="IGroupedModel"/>, with its data and parameters. Do not implement this alone: a group must
/// be an <see cref="ILikelihoodGroup"/> or an <see cref="ILeastSquaresGroup"/>.
/// </summary>
public interface IGroup
{
    /// <summary>The group's name. It goes in brackets after a parameter's, as in <c>escapement[1993]</c>.</summary>
    string Label { get; }

    /// <summary>The parameters to estimate. Every array of values follows their order.</summary>
    IReadOnlyList<FreeParameter> Parameters { get; }

    /// <summary>How many observations the group has.</summary>
    int ObservationCount { get; }

    /// <summary>Why the group cannot be fitted, such as "every count is zero". Null if it can.</summary>
    string? Obstacle => null;

    /// <summary>Special cases of the model, each to be tested by its likelihood ratio.</summary>
    IReadOnlyList<Hypothesis> Hypotheses => [];

    /// <summary>Other quantities at the best fit. They are reported without standard errors.</summary>
    /// <param name="values">The estimates of <see cref="Parameters"/>.</param>
    IEnumerable<KeyValuePair<Quantity, double>> Derive(double[] values) => [];
}

/// <summary>
/// A group that gives its own log likelihood. Implement this for any errors that <see cref="ILeastSquaresGroup"/> does
/// not cover, and for the groups of a <see cref="Hierarchies.HierarchicalModel"/>.
/// </summary>
public interface ILikelihoodGroup : IGroup
{
    /// <summary>
    /// Makes a function from the parameters' values to the log likelihood. Only one thread calls each such function, so
    /// it may keep scratch space and its last results.
    /// </summary>
    Func<double[], double> CreateLogLikelihood();
}

/// <summary>
/// A group that also gives each observation's likelihood. Implement this for the groups of a
/// <see cref="Hierarchies.PointwiseHierarchicalModel"/>.
/// </summary>
public interface IPointwiseGroup : ILikelihoodGroup
{
    /// <summary>The group's observations. Their labels must differ from those of every other group.</summary>
    IReadOnlyList<DataPoint> Points { get; }

    /// <summary>
    /// How well these values of the parameters explain each of <see cref="Points"/>. If the observations are not
    /// independent, take each given those before it, so that the log likelihoods still add up to the group's. Several
    /// threads may call this at once.
    /// </summary>
    PointFit[] Fit(double[] values);
}

/// <summary>
/// A group that can draw new data. Implement this for the groups of a <see cref="Hierarchies.HierarchicalModel"/>, and
/// <c>hyper-mle</c> can bootstrap its hyperparameters.
/// </summary>
public interface ISimulatingGroup : ILikelihoodGroup
{
    /// <summary>A group with the same label and design, whose data are drawn at these parameters.</summary>
    /// <exception cref="Findings.InputException">With these settings the data cannot be drawn.</exception>
    ILikelihoodGroup Simulate(double[] values, Seed seed);
}

/// <summary>
/// A group that is fitted by least squares. Implement this when the errors are independent and normal with one unknown
/// variance, and give only the expected values.
/// </summary>
public interface ILeastSquaresGroup : IGroup
{
    /// <summary>The observations, on the scale where their errors are normal.</summary>
    IReadOnlyList<double> Responses { get; }

    /// <summary>Makes a predictor. Only one thread calls each, so it may keep scratch space.</summary>
    Predictor CreatePredictor();
}

/// <summary>The model of an <see cref="ILeastSquaresGroup"/>, which the search calls at each trial point.</summary>
/// <param name="values">The values of the group's parameters.</param>
/// <param name="expected">Where to write the expected value of each response.</param>
public delegate void Predictor(ReadOnlySpan<double> values, Span<double> expected);

/// <summary>
/// The special case in which one parameter has a given value. List it in <see cref="IGroup.Hypotheses"/> to have
/// <c>mle</c> test it against the full model.
/// </summary>
/// <param name="Name">Its name in the results, such as <c>no_depensation</c>.</param>
/// <param name="Parameter">The parameter's index in <see cref="IGroup.Parameters"/>.</param>
/// <param name="Value">The value at which that parameter is held, on its natural scale.</param>
public sealed record Hypothesis(string Name, int Parameter, double Value);
