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
        quantities.Add(new Quantity($"f[{stock.LastYear}]", SsraModel.RateUnit) { IsMain = false });
        quantities.Add(FinalState.Ssb(stock, yearsAgo: 1));
        foreach (var item in carried)
            quantities.Add(item.Quantity);
        return quantities;
    }

    /// <param name="status">In the last year that is fitted.</param>
    /// <param name="state">The particle's state after the last step.</param>
    public double[] Values(ReferencePoints points, StockStatus status, double depensation, double[] state)
    {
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
