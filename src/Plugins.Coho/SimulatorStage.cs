using System.ComponentModel;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Plugins.Coho.Dynamics;
using Pipeline.Plugins.Coho.Likelihoods;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho;

internal sealed record SimulatorSettings
{
    [Description("The cohort whose release, effort and sampling are copied. If not set, the first.")]
    public string? Cohort { get; init; }
}

internal sealed class SimulatorStage()
    : ModelStage<SimulatorSettings, RecoverySimulator>(
        "coho.simulator",
        "For 'calibrate': a cohort drawn from the hyperdistribution, whose fish are followed one by one. 'mcmc' fits it with that distribution as its prior.",
        [
            Port.Model<CohoModel>("model", "The model."),
            Port.Table<EstimateRow>("hyper", "The hyperparameters, as from 'hyper-mle'."),
        ]
    )
{
    protected override RecoverySimulator Build(SimulatorSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var model = inputs.Model<CohoModel>("model");
        if (model.Migration.Settings.Likelihood == Likelihood.Overdispersed)
            throw new InputException(
                null,
                "the simulated fish are not overdispersed. Set the model's 'likelihood' to multinomial or kalman."
            );
        if (model.Migration.Distributions.Any(distribution => distribution.Covariates.Count > 0))
            throw new InputException(
                null,
                "one simulated cohort cannot carry covariates. Remove them from the model's 'parameters'."
            );
        var cohort = model.Cohorts.FirstOrDefault(one => one.Label == (settings.Cohort ?? one.Label))
            ?? throw new InputException(
                Place.InSetting("cohort"),
                $"there is no such cohort. {Words.Suggest(settings.Cohort!, model.Cohorts.Select(one => one.Label))}"
            );
        return new RecoverySimulator(
            model,
            cohort,
            EstimateRow.Values(inputs, "hyper", model.Hyperparameters.Select(parameter => parameter.Quantity.Name))
        );
    }
}

internal sealed class RecoverySimulator(CohoModel model, Cohort design, double[] hyper) : ISimulatingModel
{
    public Replicate? Simulate(Seed seed)
    {
        var free = model.DrawGroup(hyper, new Dictionary<string, double>(), seed.For("parameters"));
        var caught = CohortSimulator
            .Run(
                model.Migration,
                model.Migration.Complete(free),
                design.Released,
                design.Effort,
                seed.For("fish").Open()
            )
            .Caught;
        for (var cell = 0; cell < caught.Length; cell++)
        {
            var (week, area) = Math.DivRem(cell, caught.GetLength(1));
            caught[week, area] = double.IsNaN(design.Recoveries[week, area]) ? double.NaN : caught[week, area];
        }

        var cohort = design with { Recoveries = caught };
        var group = new CohortLikelihood(model.Migration, cohort);
        return group.Obstacle is not null
            ? null
            : new Replicate(
                new OneCohort(group, new CohoModel(model.Migration, [cohort], model.Covariates).Given(hyper)),
                group
                    .Parameters.Zip(free)
                    .ToDictionary(pair => pair.First.Quantity.In(cohort.Label).Name, pair => pair.Second)
            );
    }

    private sealed class OneCohort(IGroup group, IBayesianModel posterior) : IGroupedModel, IBayesianModel
    {
        public string GroupName => "cohort";

        public IReadOnlyList<IGroup> Groups => [group];

        public IReadOnlyList<Quantity> Quantities => posterior.Quantities;

        public IChain StartChain(RandomStream random) => posterior.StartChain(random);
    }
}
