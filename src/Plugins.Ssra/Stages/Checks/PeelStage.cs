using System.ComponentModel;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Ssra.Stages.Checks;

/// <summary>The settings of <c>ssra.peel</c>.</summary>
internal sealed record PeelSettings
{
    [Description("How many of the last years to take away. Vary it with 'matrix: { years: [1, 2, 3, 4, 5] }'.")]
    [Limits(AtLeast = 1)]
    public required int Years { get; init; }
}

/// <summary>The stage <c>ssra.peel</c>, which makes the shortened models that a retrospective compares.</summary>
internal sealed class PeelStage()
    : ModelStage<PeelSettings, SsraModel>(
        "ssra.peel",
        "A stock without its last years' data. It still predicts the next year's indices from that year's landings, "
            + "so one fit serves a retrospective and a hindcast.",
        [Port.Model<SsraModel>("model", "The whole stock.")]
    )
{
    protected override SsraModel Build(PeelSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var stock = inputs.Model<SsraModel>("model").Stock;
        var yearsLeft = stock.Years.Length - settings.Years;
        if (yearsLeft < 2 || stock.IsPeeled)
        {
            throw new InputException(
                Place.InSetting("years"),
                $"the model has {stock.Years.Length} years, or is peeled already. Leave at least two of a whole one."
            );
        }

        return new SsraModel(stock.Peeled(settings.Years));
    }
}
