using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Plugins.Coho.Model;
using Pipeline.Plugins.Coho.Stages.Fitting;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Coho.Stages.Simulation;

/// <summary>Draws a cohort's parameters from the hyperdistribution, and then its recoveries.</summary>
/// <param name="design">The real cohort whose release, effort and sampling are copied.</param>
internal sealed class RecoverySimulator(CohoModel model, Cohort design, double[] hyperparameters) : ISimulatingModel
{
    /// <summary>Null if no tag is recovered, since there is then nothing to fit.</summary>
    public Replicate? Simulate(Seed seed)
    {
        var noCovariates = new Dictionary<string, double>();
        var free = model.DrawGroup(hyperparameters, noCovariates, seed.For("parameters"));
        var cohort = SimulatedRecoveries.Draw(model.Setup, design, model.Setup.Parameters.Read(free), seed);

        var likelihood = new CohortLikelihood(model.Setup, cohort);
        if (likelihood.Obstacle is not null)
            return null;

        var alone = new CohoModel(model.Setup, [likelihood], model.Covariates);
        var posterior = alone.Expecting([.. model.HyperparameterNames]).Given(hyperparameters);
        var truth = likelihood.EstimateNames.Zip(free).ToDictionary();
        return new Replicate(new OneCohort(likelihood, posterior), truth);
    }

    /// <summary>A simulated cohort that both <c>mle</c> and <c>mcmc</c> can fit.</summary>
    private sealed class OneCohort(IGroup group, IBayesianModel posterior) : IGroupedModel, IBayesianModel
    {
        public string GroupName => CohoModel.GroupNoun;

        public IReadOnlyList<IGroup> Groups => [group];

        public IReadOnlyList<Quantity> Quantities => posterior.Quantities;

        public IChain StartChain(RandomStream random) => posterior.StartChain(random);
    }
}
