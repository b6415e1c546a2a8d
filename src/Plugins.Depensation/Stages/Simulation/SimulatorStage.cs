using System.ComponentModel;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Plugins.Depensation.Stages.Fitting;
using Pipeline.Plugins.Depensation.Stages.Taxa;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Depensation.Stages.Simulation;

/// <summary>The settings of <c>depensation.simulator</c>.</summary>
internal sealed record SimulatorSettings : Distortions
{
    [Description("The taxon whose stocks are copied. If not set, the first.")]
    public string? Taxon { get; init; }

    [Description("The methods of 'depensation.taxa' to judge. They are named 'taxa', 'taxa_beta' and 'taxa_marginal'.")]
    public IReadOnlyList<Integration> Methods { get; init; } = [Integration.Exact, Integration.Beta];

    [Description(
        "Whether the 'mcmc' and 'laplace' of 'calibrate' fit 'depensation.state-space', which is given the true "
            + "'spawner_cv', and allows for feedback if there is any."
    )]
    public bool StateSpace { get; init; }

    [Description("The taxon's true mean q. If not set, its mean and sd are drawn from the paper's hyperprior.")]
    [Limits(Above = 0)]
    public double? MeanQ { get; init; }

    [Description("The true sd of q among the stocks, if 'mean_q' is set.")]
    [Limits(AtLeast = 0.01)]
    public double SdQ { get; init; } = 0.15;
}

/// <summary>The stage <c>depensation.simulator</c>, which gives <c>calibrate</c> taxa with known values of q.</summary>
internal sealed class SimulatorStage()
    : ModelStage<SimulatorSettings, TaxonSimulator>(
        "depensation.simulator",
        "For 'calibrate': a taxon with known values of q, and the spawners, z and scatter of a real one.",
        [Port.Model<DepensationModel>("model", "The stocks.")]
    )
{
    protected override TaxonSimulator Build(SimulatorSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var model = inputs.Model<DepensationModel>("model");
        var held = HeldTaxon(settings, model.Curve.HighestQ);
        return new TaxonSimulator(model, model.StocksOf(settings.Taxon), settings, held);
    }

    /// <summary>The beta with the mean and sd that the settings give, or null if they give none.</summary>
    private static TaxonBeta? HeldTaxon(SimulatorSettings settings, double highestQ)
    {
        if (settings.MeanQ is not { } mean)
            return null;

        var size = mean * (highestQ - mean) / (settings.SdQ * settings.SdQ) - 1;
        if (size >= 1)
            return new TaxonBeta(mean / highestQ, Spread: 1 / Math.Sqrt(size));

        throw new InputException(
            Place.InSetting("mean_q"),
            $"q lies from 0 to {highestQ:0.00} under this curve, which leaves no room for a mean of {mean} with an sd "
                + $"of {settings.SdQ}. Move the mean towards the middle, or lower 'sd_q'."
        );
    }
}
