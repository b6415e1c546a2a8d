using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Kernels;
using Pipeline.Plugins.Ssra.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Stages;

/// <summary>
/// What a fit reports of each draw besides its parameters. <see cref="Quantities"/> and <see cref="Values"/> list the
/// same things in the same order.
/// </summary>
internal sealed class DerivedQuantities(Stock stock, StateLayout layout)
{
    private readonly List<Carried> carried = CarriedOf(stock, layout);

    public List<Quantity> Quantities()
    {
        List<Quantity> quantities =
        [
            new("fmsy", SsraModel.RateUnit),
            new("ssbmsy", stock.SsbUnit),
            new("msy", stock.BiomassUnit),
            new("f_over_fmsy"),
            new("ssb_over_ssbmsy"),
            new("p_overfishing") { IsProbability = true },
            new("p_overfished") { IsProbability = true },
        ];
        if (stock.Depensation is not null)
            quantities.Add(new Quantity("q"));
        quantities.Add(FinalState.F(stock, yearsAgo: 1));
        quantities.Add(FinalState.Ssb(stock, yearsAgo: 1));
        foreach (var item in carried)
            quantities.Add(item.Quantity);
        for (var yearsAgo = 2; yearsAgo <= stock.StatusRule.RecentYears; yearsAgo++)
            quantities.Add(FinalState.F(stock, yearsAgo));
        return quantities;
    }

    /// <param name="statuses">By step.</param>
    /// <param name="state">The particle's state after the last step.</param>
    public double[] Values(ReferencePoints points, StockStatus[] statuses, double depensation, double[] state)
    {
        var status = statuses[stock.LastStep];
        List<double> values =
        [
            points.Fmsy,
            points.Ssbmsy,
            points.Msy,
            status.FOverFmsy,
            status.SsbOverSsbmsy,
            status.IsOverfishing ? 1 : 0,
            status.IsOverfished ? 1 : 0,
        ];
        if (stock.Depensation is not null)
            values.Add(depensation);
        values.Add(status.F);
        values.Add(status.Ssb);
        foreach (var item in carried)
            values.Add(state[item.StateRow]);
        for (var yearsAgo = 2; yearsAgo <= stock.StatusRule.RecentYears; yearsAgo++)
            values.Add(statuses[stock.LastStep + 1 - yearsAgo].F);
        return [.. values];
    }

    /// <summary>The rest of the <see cref="FinalState"/>, after the last year's SSB.</summary>
    private static List<Carried> CarriedOf(Stock stock, StateLayout layout)
    {
        // A peeled model has run on past its data, so its state is no start for a projection.
        if (stock.IsPeeled)
            return [];

        var carried = new List<Carried>();
        foreach (var ageClass in FinalState.SurvivingClasses(stock))
            carried.Add(new Carried(FinalState.Numbers(stock, ageClass), StateLayout.Numbers(ageClass)));
        for (var yearsAgo = 2; yearsAgo <= stock.Settings.RecruitmentLag; yearsAgo++)
            carried.Add(new Carried(FinalState.Ssb(stock, yearsAgo), layout.PastSpawners(yearsAgo)));
        return carried;
    }

    /// <summary>A quantity that is copied from a row of the final state.</summary>
    private sealed record Carried(Quantity Quantity, int StateRow);
}
