using System.ComponentModel;
using Pipeline.Plugins.Coho.Model;
using Pipeline.Plugins.Coho.Stages.Fitting;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho.Stages.Simulation;

/// <summary>The settings of <c>coho.simulator</c>.</summary>
internal sealed record SimulatorSettings
{
    [Description("The cohort whose release, effort and sampling are copied. If not set, the first.")]
    public string? Cohort { get; init; }
}

/// <summary>The stage <c>coho.simulator</c>, which gives <c>calibrate</c> cohorts with known parameters.</summary>
internal sealed class SimulatorStage()
    : ModelStage<SimulatorSettings, RecoverySimulator>(
        "coho.simulator",
        "For 'calibrate': a cohort drawn from the hyperdistribution, whose fish are followed one by one, "
            + "and whose catch is sampled as the model's was. "
            + "'mcmc' fits it with that distribution as its prior.",
        [
            Port.Model<CohoModel>("model", "The model."),
            Port.Table<EstimateRow>("hyper", "The hyperparameters, as from 'hyper-mle'."),
        ]
    )
{
    protected override RecoverySimulator Build(SimulatorSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var model = (CohoModel)inputs.Model<CohoModel>("model").Expecting(EstimateRow.Names(inputs, "hyper"));
        RefuseWhatCannotBeSimulated(model.Setup);
        var design = DesignCohort(model, settings.Cohort);
        var hyperparameters = EstimateRow.Values(inputs, "hyper", model.HyperparameterNames);
        return new RecoverySimulator(model, design, hyperparameters);
    }

    private static void RefuseWhatCannotBeSimulated(CohoSetup setup)
    {
        SimulatedRecoveries.RequireDrawable(setup);
        if (setup.Parameters.Distributions.Any(distribution => distribution.Covariates.Count > 0))
        {
            throw new InputException(
                null,
                "one simulated cohort cannot carry covariates. Remove them from the model's 'parameters'."
            );
        }
    }

    private static Cohort DesignCohort(CohoModel model, string? label)
    {
        if (label is null)
            return model.Cohorts.First();

        return model.FindCohort(label)
            ?? throw new InputException(
                Place.InSetting("cohort"),
                $"there is no such cohort. {Words.Suggest(label, model.CohortLabels)}"
            );
    }
}
