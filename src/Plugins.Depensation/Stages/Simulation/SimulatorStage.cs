using System.ComponentModel;
using Pipeline.Plugins.Depensation.Stages.Fitting;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Depensation.Stages.Simulation;

/// <summary>The settings of <c>depensation.simulator</c>.</summary>
internal sealed record SimulatorSettings
{
    [Description("The taxon whose stocks are copied. If not set, the first.")]
    public string? Taxon { get; init; }
}

/// <summary>The stage <c>depensation.simulator</c>, which gives <c>calibrate</c> taxa with known values of q.</summary>
internal sealed class SimulatorStage()
    : ModelStage<SimulatorSettings, TaxonSimulator>(
        "depensation.simulator",
        "For 'calibrate': a taxon drawn from the paper's hyperprior, with the spawners, z and scatter of a real one. "
            + "It is fitted by both methods of 'depensation.taxa'.",
        [Port.Model<DepensationModel>("model", "The stocks.")]
    )
{
    protected override TaxonSimulator Build(SimulatorSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var model = inputs.Model<DepensationModel>("model");
        var taxon = settings.Taxon ?? model.Stocks[0].Taxon;
        var design = model.Stocks.Where(stock => stock.Taxon == taxon).ToArray();
        if (design.Length == 0)
        {
            var suggestion = Words.Suggest(taxon, model.Stocks.Select(stock => stock.Taxon).Distinct());
            throw new InputException(Place.InSetting("taxon"), $"there is no such taxon. {suggestion}");
        }

        return new TaxonSimulator(model, design);
    }
}
