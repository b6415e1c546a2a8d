namespace Pipeline.Sdk.Hierarchies;

/// <summary>A covariate shifts omega by its slope times its distance from its average over the groups.</summary>
internal sealed record CovariateEffect(string Covariate, double Average, Hyperparameter Slope);
