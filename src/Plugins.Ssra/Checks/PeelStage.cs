using System.ComponentModel;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Ssra.Checks;

internal sealed record PeelSettings
{
    [Description("How many of the last years to take away. Vary it with 'matrix: { years: [1, 2, 3, 4, 5] }'.")]
    [Limits(AtLeast = 1)]
    public required int Years { get; init; }
}

internal sealed class PeelStage()
    : ModelStage<PeelSettings, SsraModel>(
        "ssra.peel",
        "A stock without its last years' data. It still predicts the next year's indices from that year's landings, so one fit serves a retrospective and a hindcast.",
        [Port.Model<SsraModel>("model", "The whole stock.")]
    )
{
    protected override SsraModel Build(PeelSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var stock = inputs.Model<SsraModel>("model").Stock;
        return settings.Years < stock.Years.Length - 1 && !stock.Years[^1].IsForecast
            ? new SsraModel(stock.Peeled(settings.Years))
            : throw new InputException(
                Place.InSetting("years"),
                $"the model has {stock.Years.Length} years, or is peeled already. Leave at least two of a whole one."
            );
    }
}
