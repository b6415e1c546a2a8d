using Pipeline.Plugins.Depensation.Model;
using Pipeline.Plugins.Depensation.Model.StateSpace;
using Pipeline.Plugins.Depensation.Stages.Fitting;
using Pipeline.Sdk.Differentiable;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Depensation.Stages.StateSpace;

/// <summary>One taxon whose true spawners are latent, for <c>laplace</c> and <c>mcmc</c>.</summary>
internal sealed class StateSpaceModel(DepensationModel source, Stock[] stocks, SpawnerError error, bool hasFeedback)
    : DifferentiableModel
{
    private readonly Feedback?[] feedbacks = [.. stocks.Select(stock => hasFeedback ? Feedback.Estimate(stock) : null)];

    public override IReadOnlyList<string> Conclude(IReadOnlyDictionary<string, Estimate> estimates)
    {
        var meanQ = estimates.GetValueOrDefault(LatentTaxon.MeanQ);
        if (meanQ is not { Value: { } value, Lower: { } lower, Upper: { } upper })
            return [];

        var withFeedback = feedbacks.Count(feedback => feedback is not null);
        return
        [
            $"The mean q of {stocks[0].Taxon} is {value:0.00} (95% interval {lower:0.00} to {upper:0.00}).",
            $"That allows for an error of {Words.Percent(error.Cv)} in spawners, and for recruits that become spawners "
                + $"in {withFeedback} of {Words.Count(stocks.Length, "stock")}.",
        ];
    }

    protected override void Define(ModelBuilder model)
    {
        var taxon = new LatentTaxon(model, source.Curve);
        foreach (var (stock, feedback) in stocks.Zip(feedbacks))
            new LatentStock(stock, error, feedback, source.Errors).Define(model, taxon.CurveOf(stock.Name));
    }
}
