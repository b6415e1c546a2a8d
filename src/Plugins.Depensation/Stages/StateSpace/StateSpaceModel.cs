using Pipeline.Plugins.Depensation.Model;
using Pipeline.Plugins.Depensation.Model.StateSpace;
using Pipeline.Plugins.Depensation.Stages.Fitting;
using Pipeline.Sdk.Differentiable;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Depensation.Stages.StateSpace;

/// <summary>One taxon whose true spawners are latent, for <c>laplace</c> and <c>mcmc</c>.</summary>
internal sealed class StateSpaceModel(DepensationModel source, Stock[] stocks, SpawnerError error, bool hasFeedback)
    : DifferentiableModel
{
    private readonly Feedback?[] feedbacks = [.. stocks.Select(stock => hasFeedback ? Feedback.Estimate(stock) : null)];

    protected override void Define(ModelBuilder model)
    {
        var taxon = new LatentTaxon(model, source.Curve);
        foreach (var (stock, feedback) in stocks.Zip(feedbacks))
            new LatentStock(stock, error, feedback, source.Errors).Define(model, taxon.CurveOf(stock.Name));
    }
}
