using Pipeline.Plugins.Ssra.Model;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Inputs.Slips;

/// <summary>Looks for landings so out of scale with the stock that a unit is probably wrong.</summary>
internal static class UnitCheck
{
    // No real fishery's largest landings lie beyond these shares of the unfished biomass.
    private const double HighestShare = 0.7;
    private const double LowestShare = 0.002;

    public static Finding? Find(Stock stock)
    {
        var r0 = stock.Settings.Priors.R0;
        var biomassPerRecruit = Equilibrium.UnfishedBiomassPerRecruit(stock.Biology);
        var smallStock = biomassPerRecruit * r0.Quantile(PriorSlips.LowEnd);
        var largeStock = biomassPerRecruit * r0.Quantile(PriorSlips.HighEnd);

        var landings = stock.Years.Max(year => year.Landings);
        var isTooMuch = landings > HighestShare * largeStock;
        var isTooLittle = landings > 0 && landings < LowestShare * smallStock;
        if (!isTooMuch && !isTooLittle)
            return null;

        var unit = stock.BiomassUnit;
        var cause = isTooMuch
            ? "The prior on r0 may count thousands of fish, or the landings may be in a smaller unit."
            : "The landings may be in thousands, or the weights in a smaller unit, such as grams.";
        return Slip.OfUnit(
            $"landings reach {Words.Number(landings)} {unit}, while the weights and the prior on r0 make "
                + $"an unfished stock of {Words.Number(smallStock)} to {Words.Number(largeStock)} {unit}. {cause} "
                + "Check 'landings_unit' and 'weight_unit', and that r0 counts single fish."
        );
    }
}
