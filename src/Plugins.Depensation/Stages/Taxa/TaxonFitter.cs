using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Inputs;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Plugins.Depensation.Stages.Fitting;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Depensation.Stages.Taxa;

/// <summary>A taxon's posterior, and what depends on the method that found it.</summary>
/// <param name="OfNewStock">Equation 18: the chance of each cell, for a stock that was kept out of the taxon.</param>
internal sealed record TaxonFit(TaxonPosterior Posterior, Func<StockProfile, double[]> OfNewStock)
{
    /// <summary>The predictive distribution that the profiles would give, if the posterior is not from them.</summary>
    public double[]? PredictiveByProfiles { get; init; }
}

/// <summary>Fits the taxa of a table of profiles, by the method that the settings choose.</summary>
internal sealed class TaxonFitter
{
    /// <summary>The port of <c>depensation.profiles</c> that has the model.</summary>
    public const string ModelPort = "model";

    private readonly Cells cells;
    private readonly TaxaSettings settings;

    // The marginal method goes back to the spawners and recruits. The other methods leave these two empty.
    private readonly TaxonAnalysis? analysis;
    private readonly Dictionary<string, Stock> seriesByName = [];

    public TaxonFitter(Cells cells, TaxaSettings settings, IStageInputs inputs)
    {
        this.cells = cells;
        this.settings = settings;
        if (settings.Method != Integration.Marginal)
            return;

        var model = ModelBehindProfiles(inputs);
        analysis = new TaxonAnalysis(model, cells, settings);
        seriesByName = model.Stocks.ToDictionary(stock => stock.Name);
    }

    public TaxonFit Fit(StockProfile[] stocks, Workers workers)
    {
        var likelihoods = Array.ConvertAll(stocks, stock => stock.Likelihood);
        var byProfiles = settings.FitProfiles(cells, likelihoods, workers);
        if (analysis is null)
            return new TaxonFit(byProfiles, stock => Hierarchy.StockPosterior(byProfiles.Predictive, stock.Likelihood));

        var posterior = analysis.FitMarginal(Array.ConvertAll(stocks, SeriesOf), workers);
        return new TaxonFit(posterior, stock => posterior.OfNewStock(SeriesOf(stock)))
        {
            PredictiveByProfiles = byProfiles.Predictive,
        };
    }

    private static DepensationModel ModelBehindProfiles(IStageInputs inputs)
    {
        const string Port = $"{ProfileTable.Port}.{ModelPort}";
        if (inputs.Has(Port) && inputs.Model<IModel>(Port) is DepensationModel model)
            return model;

        throw new InputException(
            Place.InSetting("method"),
            "the marginal method needs each stock's spawners and recruits, which a copy of the profiles does not have. "
                + "Connect the port 'profiles' directly to a stage that uses 'depensation.profiles'."
        );
    }

    private Stock SeriesOf(StockProfile stock) =>
        seriesByName.GetValueOrDefault(stock.Name)
        ?? throw new InputException(
            Place.InTable(ProfileTable.Port),
            $"the stock {Words.Quote(stock.Name)} is spelt another way in the model. Spell it one way in every file."
        );
}
