using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Mle;

/// <summary>A likelihood-ratio test of one of the model's special cases.</summary>
/// <param name="LogLikelihood">At the special case's own best fit.</param>
/// <param name="Statistic">Twice the log of the likelihood ratio.</param>
internal sealed record HypothesisTest(string Hypothesis, double LogLikelihood, double Statistic, double PValue);

/// <summary>All that <c>mle</c> finds for one group.</summary>
/// <param name="Parameters">The free parameters, then the derived quantities.</param>
internal sealed record GroupFit(IGroup Group, IReadOnlyList<ParameterFit> Parameters, IReadOnlyList<Doubt> Doubts)
{
    public bool IsFitted => !double.IsNaN(Parameters[0].Value);

    public double LogLikelihood { get; init; } = double.NaN;

    /// <summary>The residuals' standard deviation, for a group fitted by least squares.</summary>
    public double Sigma { get; init; } = double.NaN;

    /// <summary>How many of the searches reached the best fit.</summary>
    public int? StartsAgreeing { get; init; }

    public IReadOnlyList<HypothesisTest> Tests { get; init; } = [];

    /// <summary>A group that could not be fitted still has a row for each parameter, with no estimate in it.</summary>
    public static GroupFit Unfitted(IGroup group, string reason)
    {
        var blanks = group.Parameters.Select(parameter => new ParameterFit(parameter.Quantity.In(group.Label)));
        return new GroupFit(group, [.. blanks], [Doubt.NotFitted(group.Label, reason)]);
    }
}
