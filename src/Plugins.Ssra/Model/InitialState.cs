using Pipeline.Numerics.Optimisation;

namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// The first year's stock, in equilibrium (Conn 2008, section 2.1, bullet 1): N_1 is R_0 times the unfished
/// <see cref="Equilibrium.Survivors"/>. Its first entry, the recruits, comes from <see cref="FishPopulation.Recruit"/>
/// as in any other year.
/// </summary>
/// <remarks>
/// Extension: with an initial depletion below 1, the stock starts in equilibrium with the F that leaves that share
/// of the unfished SSB. Where no F holds the stock there, the nearest equilibrium is scaled to that SSB.
/// Departure: without a <see cref="LandingsRamp"/> the first recruits have a deviation. The paper's are exactly R_0.
/// </remarks>
internal static class InitialState
{
    /// <summary>The SSB of the first year, and of every year before it.</summary>
    public static double Spawners(Productivity productivity) =>
        productivity.Parameters.InitialDepletion * productivity.UnfishedSpawners;

    /// <summary>N_1, without the first year's recruits.</summary>
    public static double[] Survivors(Productivity productivity, double highestF)
    {
        // In the paper's unfished start, F is 0 and the yearly recruits are R_0.
        var f = EquilibriumF(productivity, highestF);
        var yearlyRecruits = Spawners(productivity) / Equilibrium.At(productivity.Biology, f).Spawners;

        var survivorsPerRecruit = Equilibrium.Survivors(productivity.Biology, f);
        return Array.ConvertAll(survivorsPerRecruit, survivors => survivors * yearlyRecruits);
    }

    /// <summary>The constant F at which the recruits from the initial SSB just replace that SSB.</summary>
    private static double EquilibriumF(Productivity productivity, double highestF)
    {
        var depletion = productivity.Parameters.InitialDepletion;
        if (depletion == 1)
            return 0;

        var biology = productivity.Biology;
        var neededSpr = depletion / productivity.Curve.RelativeRecruits(depletion);
        return LineSearch.Root(f => Equilibrium.At(biology, f).Spr(biology) - neededSpr, 0, highestF);
    }
}
