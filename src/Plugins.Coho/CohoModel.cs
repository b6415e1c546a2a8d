using Pipeline.Plugins.Coho.Dynamics;
using Pipeline.Plugins.Coho.Likelihoods;
using Pipeline.Sdk.Hierarchies;

namespace Pipeline.Plugins.Coho;

/// <summary>The cohorts' likelihoods under one hierarchy.</summary>
internal sealed class CohoModel(Migration migration, Cohort[] cohorts, Covariates covariates)
    : HierarchicalModel(
        "cohort",
        [.. cohorts.Select(cohort => new CohortLikelihood(migration, cohort))],
        [.. migration.Free.Select(i => migration.Distributions[i])],
        covariates.Of
    )
{
    public Migration Migration => migration;

    public Cohort[] Cohorts => cohorts;

    public Covariates Covariates { get; } = covariates;
}
