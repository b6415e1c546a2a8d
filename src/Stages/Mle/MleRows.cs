namespace Pipeline.Stages.Mle;

/// <summary>A row of the table <c>intervals</c>.</summary>
internal sealed record IntervalRow(
    string Parameter,
    double Estimate,
    double Se,
    double HessianLower,
    double HessianUpper,
    double ProfileLower,
    double ProfileUpper,
    double? BootstrapLower,
    double? BootstrapMedian,
    double? BootstrapUpper,
    double? BootstrapSd,
    double? BootstrapOnBound
)
{
    public static IntervalRow Of(ParameterFit fit) =>
        new(
            Parameter: fit.Quantity.Name,
            Estimate: fit.Value,
            Se: fit.Se,
            HessianLower: fit.Hessian.Lower,
            HessianUpper: fit.Hessian.Upper,
            ProfileLower: fit.Profile.Lower,
            ProfileUpper: fit.Profile.Upper,
            BootstrapLower: fit.Bootstrap?.Interval.Lower,
            BootstrapMedian: fit.Bootstrap?.Median,
            BootstrapUpper: fit.Bootstrap?.Interval.Upper,
            BootstrapSd: fit.Bootstrap?.Sd,
            BootstrapOnBound: fit.Bootstrap?.ShareOnBound
        );
}

/// <summary>A row of the table <c>groups</c>.</summary>
internal sealed record GroupRow(
    string Group,
    bool Fitted,
    int Observations,
    double LogLikelihood,
    double Sigma,
    int? StartsAgreeing,
    string? Findings
)
{
    public static GroupRow Of(GroupFit fit) =>
        new(
            Group: fit.Group.Label,
            Fitted: fit.IsFitted,
            Observations: fit.Group.ObservationCount,
            LogLikelihood: fit.LogLikelihood,
            Sigma: fit.Sigma,
            StartsAgreeing: fit.StartsAgreeing,
            Findings: FindingCodes.Join(fit.Doubts.Select(doubt => doubt.Code))
        );
}

/// <summary>A row of the table <c>tests</c>.</summary>
internal sealed record TestRow(string Group, string Hypothesis, double LogLikelihood, double Statistic, double PValue)
{
    public static IEnumerable<TestRow> AllOf(GroupFit fit)
    {
        foreach (var test in fit.Tests)
            yield return new TestRow(fit.Group.Label, test.Hypothesis, test.LogLikelihood, test.Statistic, test.PValue);
    }
}
