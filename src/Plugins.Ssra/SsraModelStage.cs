using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Ssra;

internal sealed class SsraModelStage() : ModelStage<SsraSettings, SsraModel>(
    "ssra.model",
    "An age-structured stock driven by its landings, for stochastic stock reduction analysis (Conn 2008).",
    [
        Port.Table<LandingsRow>(Ports.Landings, "Landings in every year."),
        Port.Table<BiologyRow>(Ports.Biology, "A row for each age and sex. The oldest age is a plus group."),
        Port.Table<IndexRow>(Ports.Index, "An index of vulnerable biomass, fitted by its yearly ratios.") with { IsOptional = true },
        Port.Table<GrowthRow>(Ports.Growth, "Those ratios themselves, in place of an index.") with { IsOptional = true },
        Port.Table<MortalityRow>(Ports.Mortality, "Estimates of total mortality, as from catch curves.") with { IsOptional = true },
    ])
{
    protected override SsraModel Build(SsraSettings settings, IStageInputs inputs, Action<Finding> report) =>
        new(settings, BiologyInput.Read(settings, inputs, report), HistoryInput.Read(settings, inputs, report));
}
