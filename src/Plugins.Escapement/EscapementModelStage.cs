using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Escapement;

internal sealed class EscapementModelStage()
    : ModelStage<EscapementSettings, EscapementModel>(
        "escapement.model",
        "Salmon escapement from stream counts, with run timing shared between years (Su, Adkison and Van Alen 2001).",
        [
            .. SurveySeries.Ports,
            Port.Table<EstimateRow>(
                SeasonInput.LifePort,
                "From 'escapement.stream-life', in place of 'phi1' and 'phi2'. The error of phi1 joins 'stream_life_cv'."
            ) with
            {
                IsOptional = true,
            },
        ]
    )
{
    protected override EscapementModel Build(
        EscapementSettings settings,
        IStageInputs inputs,
        Action<Finding> report
    ) => new(settings, SeasonInput.Read(settings, inputs, report));
}
