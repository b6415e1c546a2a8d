using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Depensation.Stages.Taxa;

/// <summary>Warns when a taxon's prior rests on a biased method, too few stocks, the hyperprior or one stock.</summary>
internal static class TaxonFindings
{
    private const int LeastStocks = 5;

    /// <summary>A change in P(q &lt; 1) of more than this could change a decision.</summary>
    private const double TolerableChange = 0.1;

    public static IEnumerable<Finding> OfMethod(TaxaSettings settings)
    {
        const string Code = "profile-bias";
        const string Bias =
            "this method takes each stock's best z at every q, which invents depensation. In simulations it puts "
            + "a taxon's mean q 0.05 to 0.16 too low, and its 95% intervals hold the truth about 70% of the time. ";

        if (settings.Method == Integration.Marginal)
            return [];
        if (settings.ForComparison)
            return [Finding.Note(Code, Bias + "Take any prior from a stage that has 'method: marginal'.")];
        return [Finding.Warning(Code, Bias + "Set 'method: marginal'.", Place.InSetting("method"))];
    }

    public static Finding? OfSize(string taxon, int stocks)
    {
        if (stocks >= LeastStocks)
            return null;

        var message =
            $"{Words.Quote(taxon)} has {Words.Count(stocks, "stock")}, too few to show how q varies, "
            + "so its prior is mostly the hyperprior. Merge it with another group.";
        return Finding.Warning("few-stocks", message) with { Harm = Harm.Grave };
    }

    public static IEnumerable<Finding> Of(TaxonTables taxon)
    {
        var name = Words.Quote(taxon.Name);
        if (OfSize(taxon.Name, taxon.Row.Stocks) is { } few)
        {
            yield return few;
            yield break;
        }

        if (OfHighMean(name, taxon.MeanQ) is { } high)
            yield return high;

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

    /// <summary>It is a warning where the interval would have a reader believe that the mean is above 1.</summary>
    private static Finding? OfHighMean(string name, Estimate meanQ)
    {
        const string Code = "q-above-one";
        if (meanQ.Mean is not { } mean || Math.Round(mean, 2) <= 1)
            return null;

        var message =
            $"the mean q of {name} is {mean:0.00}. Error in spawners, and recruits that become later spawners, "
            + "can together raise it by about 0.1. So it is weak evidence against depensation, and its prior may make "
            + "depensation too unlikely. 'depensation.checks' measures this if given 'spawner_cv' and 'feedback', "
            + "and 'depensation.state-space' allows for it.";
        return meanQ.Lower > 1 ? Finding.Warning(Code, message) : Finding.Note(Code, message);
    }
}
