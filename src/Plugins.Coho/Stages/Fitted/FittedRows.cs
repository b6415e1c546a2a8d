using System.ComponentModel;

namespace Pipeline.Plugins.Coho.Stages.Fitted;

/// <summary>A row of the port <c>posterior</c>.</summary>
internal sealed record PosteriorRow
{
    [Description("The parameter's name.")]
    public required string Parameter { get; init; }

    [Description("Its posterior mean.")]
    public required double? Mean { get; init; }

    [Description("Its posterior sd.")]
    public required double? Sd { get; init; }
}

/// <summary>A row of the table <c>abundance</c>.</summary>
internal sealed record AbundanceRow(string Cohort, int Week, string Area, double Expected, double Smoothed, double Sd);

/// <summary>A row of the table <c>recoveries</c>.</summary>
internal sealed record RecoveryFitRow(
    string Cohort,
    int Week,
    string Area,
    double Recoveries,
    double Expected,
    double Residual
);

/// <summary>A row of the table <c>movement</c>.</summary>
internal sealed record MoveRow(string Cohort, int Week, string From, string To, double Probability);

/// <summary>A row of the table <c>cohorts</c>.</summary>
internal sealed record CohortRow(string Cohort, double LogLikelihood, double Dispersion);

/// <summary>A row of the table <c>parameters</c>, which is Table 2 of Newman (2000).</summary>
internal sealed record ParameterRow(
    string Parameter,
    double? Estimate,
    double? Se,
    double? PosteriorMean,
    double? PosteriorSd
);
