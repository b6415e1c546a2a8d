using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Depensation.Stages.Taxa;

/// <summary>Warns when a taxon's prior rests on too few stocks, on the hyperprior, or on one stock.</summary>
internal static class TaxonFindings
{
    private const int LeastStocks = 5;

    /// <summary>A change in P(q &lt; 1) of more than this could change a decision.</summary>
    private const double TolerableChange = 0.1;

    public static IEnumerable<Finding> Of(TaxonTables taxon)
    {
        var name = Words.Quote(taxon.Name);
        if (taxon.Row.Stocks < LeastStocks)
        {
            yield return Finding.Warning(
                "few-stocks",
                $"{name} has {Words.Count(taxon.Row.Stocks, "stock")}, too few to show how q varies, "
                    + "so its prior is mostly the hyperprior. Merge it with another group."
            ) with
            {
                Harm = Harm.Grave,
            };
            yield break;
        }

        var chance = taxon.Row.PDepensation;
        var lowest = taxon.Sensitivity.Min(row => row.PDepensation);
        var highest = taxon.Sensitivity.Max(row => row.PDepensation);
        if (Math.Max(chance - lowest, highest - chance) > TolerableChange)
        {
            yield return Finding.Warning(
                "hyperprior-sensitive",
                $"the chance of depensation in {name} runs from {lowest:0.00} to {highest:0.00} "
                    + "under other hyperpriors. See the table 'sensitivity'."
            );
        }

        var mostInfluential = taxon.Influence.MaxBy(Change)!;
        if (Change(mostInfluential) > TolerableChange)
        {
            yield return Finding.Warning(
                "influential-stock",
                $"without {Words.Quote(mostInfluential.Without)}, the chance of depensation in {name} "
                    + $"is {mostInfluential.PDepensation:0.00}, not {chance:0.00}. Check that stock's data."
            );
        }

        double Change(InfluenceRow row) => Math.Abs(row.PDepensation - chance);
    }
}
