using Pipeline.Plugins.Coho.Dynamics;
using Pipeline.Plugins.Coho.Inputs;
using Pipeline.Plugins.Coho.Likelihoods;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Hierarchies;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho;

internal sealed class CohoModelStage()
    : ModelStage<CohoSettings, CohoModel>(
        "coho.model",
        "Survival, harvest and migration of tagged cohorts along a coast (Newman 2000).",
        [
            Port.Table<AreaRow>("areas", "Areas that tile the coast."),
            Port.Table<ReleaseRow>("releases", "A row for each cohort."),
            Port.Table<EffortRow>("effort", "Fishing effort by cohort, week and area."),
            Port.Table<RecoveryRow>(
                "recoveries",
                "Recoveries likewise. The last week's, in the natal area, are the escapement."
            ),
            Port.Table("covariates", "A column 'cohort', and one for each covariate that 'parameters' names.") with
            {
                IsOptional = true,
            },
        ]
    )
{
    protected override CohoModel Build(CohoSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var migration = new Migration(CoastInput.Read(settings, inputs), settings);
        InputException.ThrowIfAny(Faults(migration));
        var cohorts = CohortInput.Read(migration.Coast, settings, inputs, report);
        var included = cohorts
            .Where(cohort => new CohortLikelihood(migration, cohort).Obstacle is null)
            .Select(cohort => cohort.Label)
            .ToList();
        return new CohoModel(
            migration,
            cohorts,
            Covariates.Read(inputs, "covariates", "cohort", included, migration.Distributions)
        );
    }

    private static IEnumerable<InputProblem> Faults(Migration migration)
    {
        foreach (var (name, given) in migration.Settings.Parameters)
        {
            var place = Place.InSetting($"parameters.{name}");
            if (Array.Find(migration.Parameters, parameter => parameter.Name == name) is not { } known)
                yield return new(
                    place,
                    $"with these settings the model has no such parameter. {Words.Suggest(name, migration.Parameters.Select(parameter => parameter.Name))}"
                );
            else if (
                given.Fixed is { } value
                && (
                    value > known.Search.Upper
                    || (
                        value < known.Search.Lower
                        && !(
                            value == 0 && (known.Default.Fixed == 0 || name.StartsWith("q_", StringComparison.Ordinal))
                        )
                    )
                )
            )
                yield return new(
                    place,
                    $"{value} is outside this parameter's range, {known.Search.Lower} to {known.Search.Upper}. Choose a value within it."
                );
            else if (given.Fixed is null && given.Family == HyperFamily.Normal)
                yield return new(place, "this parameter is positive, and a normal is not. Use 'lognormal'.");
        }

        if (migration.Free.Length == 0)
            yield return new(
                Place.InSetting("parameters"),
                "every parameter is fixed, so there is nothing to estimate. Free one."
            );
    }
}
