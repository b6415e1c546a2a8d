using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Sdk.Models;

/// <summary>A whole <see cref="LikelihoodModel"/> as the single group that <c>mle</c> fits.</summary>
internal sealed class WholeModelGroup : ILikelihoodGroup
{
    /// <summary>Unlike other groups' labels, this one is not added to the names of quantities.</summary>
    public const string GroupLabel = "the model";

    /// <summary>The search starts from the likeliest of this many draws from the priors.</summary>
    private const int StartingDraws = 500;

    /// <summary>The share of an unbounded prior that lies past each end of the search.</summary>
    private const double ExcludedTail = 1e-9;

    private readonly LikelihoodModel model;
    private readonly ParameterSpace space;

    public WholeModelGroup(LikelihoodModel model, ParameterSpace space)
    {
        this.model = model;
        this.space = space;

        // A model is given no seed, and its first guess must be the same in every run.
        var random = new Seed(0).Open();
        var start = space.ValuesAt(space.LikeliestPriorDraw(StartingDraws, random));
        Parameters = [.. space.FreeIndices.Select(index => SearchFor(model.Parameters[index], start[index]))];
    }

    public string Label => GroupLabel;

    public int ObservationCount => model.Points.Count;

    public IReadOnlyList<FreeParameter> Parameters { get; }

    public Func<double[], double> CreateLogLikelihood() =>
        freeValues => space.LogLikelihood(space.WithFixedValues(freeValues));

    /// <summary>The quantities that the search does not give: the fixed parameters and the derived ones.</summary>
    public IEnumerable<KeyValuePair<Quantity, double>> Derive(double[] values)
    {
        var parameters = space.WithFixedValues(values);
        double[] draw = [.. parameters, .. model.Derive(parameters)];
        return model.Quantities.Zip(draw, KeyValuePair.Create).Where((_, index) => !space.FreeIndices.Contains(index));
    }

    private static FreeParameter SearchFor(Parameter parameter, double start)
    {
        // A prior that starts at 0 is searched from just above it, so that the search can use the log scale.
        var prior = parameter.Prior;
        var hasUsableLowest = double.IsFinite(prior.Lowest) && prior.Lowest != 0;
        var lower = hasUsableLowest ? prior.Lowest : prior.Quantile(ExcludedTail);
        var upper = double.IsFinite(prior.Highest) ? prior.Highest : prior.Quantile(1 - ExcludedTail);
        var isLog = lower > 0;

        var lowerQuartile = prior.Quantile(0.25);
        var upperQuartile = prior.Quantile(0.75);
        var interquartileRange = isLog ? Portable.Log(upperQuartile / lowerQuartile) : upperQuartile - lowerQuartile;
        return new FreeParameter(parameter.Quantity, lower, upper, start)
        {
            IsLog = isLog,
            Spread = interquartileRange / 2,
        };
    }
}
