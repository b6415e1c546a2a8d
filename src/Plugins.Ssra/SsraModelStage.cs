using Pipeline.Plugins.Ssra.Dynamics;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra;

internal sealed class SsraModelStage()
    : ModelStage<SsraSettings, SsraModel>(
        "ssra.model",
        "An age-structured stock driven by its landings, for stochastic stock reduction analysis (Conn 2008).",
        [
            Port.Table<LandingsRow>(Ports.Landings, "Landings in every year."),
            Port.Table<BiologyRow>(
                Ports.Biology,
                "Values at age, unless the setting 'at_age' gives them all. The oldest age is a plus group."
            ) with
            {
                IsOptional = true,
            },
            Port.Table<IndexRow>(Ports.Index, "Indices of abundance.") with
            {
                IsOptional = true,
            },
            Port.Table<GrowthRow>(Ports.Growth, "An index's yearly ratios themselves, in place of it.") with
            {
                IsOptional = true,
            },
            Port.Table<MortalityRow>(Ports.Mortality, "Estimates of total mortality, as from catch curves.") with
            {
                IsOptional = true,
            },
            Port.Table<DensityRow>(
                Ports.Depensation,
                "A prior for q, such as the table 'prior' of 'depensation.taxa'."
            ) with
            {
                IsOptional = true,
            },
        ]
    )
{
    // The largest year's landings, as shares of the unfished biomass, beyond which no fishery lies.
    private const double TooMuch = 0.7;
    private const double TooLittle = 0.002;

    protected override SsraModel Build(SsraSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var schedules = new Schedules(settings, inputs);
        var biology = BiologyInput.Read(settings, schedules, report);
        var years = HistoryInput.Read(settings, inputs, report);
        var surveys = SurveyInput.Read(
            settings,
            inputs,
            schedules,
            biology,
            new YearSpan(years[0].Year, years[^1].Year),
            report
        );
        var stock = new Stock(biology, years, surveys, settings, DepensationInput.Read(settings, inputs));
        if (OddUnits(stock) is { } finding)
            report(finding);
        return new SsraModel(stock);
    }

    private static Finding? OddUnits(Stock stock)
    {
        var (biology, prior) = (stock.Biology, stock.Settings.Priors.R0);
        var perRecruit = biology
            .Survivors(0)
            .Select(
                (survivors, i) =>
                    (survivors + (i % biology.Ages == 0 ? 1.0 / biology.Sexes : 0)) * biology.Classes[i].Weight
            )
            .Sum();
        var (low, high) = (perRecruit * prior.Quantile(0.025), perRecruit * prior.Quantile(0.975));
        var largest = stock.Years.Max(year => year.Landings);
        var unit = stock.Settings.LandingsUnit.Symbol();
        return largest > TooMuch * high || (largest > 0 && largest < TooLittle * low)
            ? Finding.Warning(
                "odd-units",
                $"landings reach {Words.Number(largest)} {unit}, while the weights and the prior on r0 make an unfished stock of {Words.Number(low)} to {Words.Number(high)} {unit}. "
                    + "Check 'landings_unit' and 'weight_unit', and that r0 counts single fish."
            )
            : null;
    }
}
