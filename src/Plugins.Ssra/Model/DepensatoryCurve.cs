using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;

namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// Extension: the depensatory Beverton-Holt curve of Liermann and Hilborn (1997), in the terms of their appendix 1,
/// with S* as the unfished SSB and R* as R_0. At a depletion D it is
/// R / R_0 = z (1 - 0.5^d) / ((0.5 / D)^d (1 - z) + z - 0.5^d).
/// It meets the <see cref="BevertonHolt"/> curve of the same steepness at the unfished SSB and at half of it.
/// </summary>
/// <param name="Power">d. Above 1, a small stock has fewer recruits than by Beverton-Holt.</param>
internal readonly record struct DepensatoryCurve(double Steepness, double Power)
{
    /// <summary>z is held short of 1, where the curve would be flat whatever its power.</summary>
    public const double HighestRecruitsAtHalf = 1 - 1e-12;

    /// <summary>It stands for a depletion of 0, which has no logarithm.</summary>
    private const double LeastDepletion = 1e-12;

    /// <summary>A little above the unfished stock's 0, so that the search brackets every equilibrium.</summary>
    private const double HighestLogDepletion = 0.1;

    /// <summary>The power at which the curve has no asymptote, and gives a small stock the most recruits.</summary>
    public static double LeastPower(double steepness) => Portable.Log(RecruitsAtHalf(steepness)) / Portable.Log(0.5);

    /// <summary>R / R_0.</summary>
    public double RelativeRecruits(double depletion)
    {
        var z = RecruitsAtHalf(Steepness);
        var halfToPower = Portable.Pow(0.5, Power);
        return z * (1 - halfToPower) / (Portable.Pow(0.5 / depletion, Power) * (1 - z) + z - halfToPower);
    }

    /// <summary>
    /// R / R_0 where the stock just replaces itself at a spawning potential ratio, or 0 where it collapses. Of two
    /// such levels, this is the upper one, which is stable.
    /// </summary>
    public double EquilibriumRelativeRecruits(double spr)
    {
        // A struct's local function cannot use 'this'.
        var curve = this;
        var lowestLogDepletion = Portable.Log(MostProductiveDepletion());
        var canPersist = LogGrowth(lowestLogDepletion) > 0;
        if (!canPersist)
            return 0;

        var depletion = Portable.Exp(LineSearch.Root(LogGrowth, lowestLogDepletion, HighestLogDepletion));
        return depletion / spr;

        // The log of the next generation's SSB over this one's.
        double LogGrowth(double logDepletion) =>
            Portable.Log(spr * curve.RelativeRecruits(Portable.Exp(logDepletion))) - logDepletion;
    }

    /// <summary>z: Beverton-Holt's R / R_0 at half of the unfished SSB.</summary>
    private static double RecruitsAtHalf(double steepness) =>
        Math.Min(4 * steepness / (1 + 3 * steepness), HighestRecruitsAtHalf);

    /// <summary>The depletion with the most recruits for each spawner. Above it, they fall steadily.</summary>
    private double MostProductiveDepletion()
    {
        if (Power <= 1)
            return LeastDepletion;

        var z = RecruitsAtHalf(Steepness);
        return 0.5 * Portable.Pow((Power - 1) * (1 - z) / (z - Portable.Pow(0.5, Power)), 1 / Power);
    }
}
