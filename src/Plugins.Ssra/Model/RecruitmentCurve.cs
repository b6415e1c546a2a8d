using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;

namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// A stock's R / R_0 against its depletion, SSB / SSB_0. With a power of 1 it is the <see cref="BevertonHolt"/> curve
/// of Conn (2008). Any other power is an extension, and makes it a <see cref="DepensatoryCurve"/>.
/// </summary>
internal readonly record struct RecruitmentCurve(double Steepness, double Power = 1)
{
    /// <summary>The depletion at which <see cref="Depensation"/> is measured.</summary>
    private const double SmallStock = 0.1;

    /// <summary>The search for a power ends here, where a small stock has almost no recruits.</summary>
    private const double HighestPower = 60;

    /// <summary>
    /// The recruits at a tenth of the unfished SSB, over Beverton-Holt's. It is the q of Liermann and Hilborn (1997),
    /// equation 1-4, and has nothing to do with Conn's q, the catchability. Below 1, recruitment is depensatory.
    /// </summary>
    public double Depensation => RelativeRecruits(SmallStock) / BevertonHolt.RelativeRecruits(SmallStock);

    private bool IsBevertonHolt => Power == 1;

    private BevertonHolt BevertonHolt => new(Steepness);

    private DepensatoryCurve Depensatory => new(Steepness, Power);

    /// <summary>The highest q that a steepness allows (Liermann and Hilborn 1997, equation 1-5).</summary>
    public static double HighestDepensation(double steepness) =>
        new RecruitmentCurve(steepness, DepensatoryCurve.LeastPower(steepness)).Depensation;

    /// <summary>The curve of a steepness that has a given q, or the nearest to it.</summary>
    public static RecruitmentCurve WithDepensation(double steepness, double q) =>
        new(steepness, q == 1 ? 1 : PowerFor(steepness, q));

    /// <summary>R / R_0.</summary>
    public double RelativeRecruits(double depletion) =>
        IsBevertonHolt ? BevertonHolt.RelativeRecruits(depletion) : Depensatory.RelativeRecruits(depletion);

    /// <summary>R / R_0 in equilibrium at a spawning potential ratio, or at most 0 if the stock collapses.</summary>
    public double EquilibriumRelativeRecruits(double spr) =>
        IsBevertonHolt ? BevertonHolt.EquilibriumRelativeRecruits(spr) : Depensatory.EquilibriumRelativeRecruits(spr);

    private static double PowerFor(double steepness, double q)
    {
        return LineSearch.Root(LogError, DepensatoryCurve.LeastPower(steepness), HighestPower);

        double LogError(double power) => Portable.Log(new RecruitmentCurve(steepness, power).Depensation / q);
    }
}
