using Pipeline.Plugins.Depensation.Model;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Depensation.Stages.Taxa;

/// <summary>
/// A row of the table <c>taxa</c>. The columns <c>point</c> and <c>average</c> are of the two
/// <see cref="NaiveDistributions"/>.
/// </summary>
internal sealed record TaxonRow(
    string Taxon,
    int Stocks,
    double Mode,
    double Mean,
    double Sd,
    double PDepensation,
    [property: Named("p_between_0.5_and_1.4")] double PMiddle,
    double PointMean,
    double PointSd,
    double AverageMean,
    double AverageSd
);

/// <summary>A row of the table <c>prior</c>.</summary>
internal sealed record PriorRow(
    string Taxon,
    string Curve,
    double Q,
    double Density,
    double PointDensity,
    double AverageDensity
);

/// <summary>A row of the table <c>beta</c>.</summary>
/// <param name="Distance">The most by which the beta's probability of any set of q differs from the prior's.</param>
internal sealed record BetaRow(string Taxon, double Alpha, double Beta, double Upper, double Distance);

/// <summary>A row of the table <c>hyperparameters</c>.</summary>
internal sealed record HyperRow(string Taxon, double Alpha, double Beta, double Weight);

/// <summary>A row of the table <c>sensitivity</c>.</summary>
internal sealed record SensitivityRow(string Taxon, Hyperprior Hyperprior, double Mean, double Sd, double PDepensation);

/// <summary>A row of the table <c>influence</c>.</summary>
internal sealed record InfluenceRow(string Taxon, string Without, double Mean, double Sd, double PDepensation);

/// <summary>A row of the table <c>stocks</c>.</summary>
internal sealed record StockPosteriorRow(
    string Stock,
    string Taxon,
    bool New,
    double? Estimate,
    double? Mean,
    double? Sd,
    [property: Named("q2.5")] double? Lower,
    [property: Named("q97.5")] double? Upper,
    double PDepensation
);
