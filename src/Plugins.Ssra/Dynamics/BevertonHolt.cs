using System.Numerics;
using System.Runtime.CompilerServices;

namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>Beverton-Holt recruitment by steepness h (Mace and Doonan 1988), as shares of the unfished stock.</summary>
internal static class BevertonHolt
{
    /// <summary>R / R0, where depletion is SSB / SSB0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Recruits(Vector<double> h, Vector<double> depletion) =>
        4 * h * depletion / (Vector<double>.One - h + depletion * (5 * h - Vector<double>.One));

    /// <summary>R / R0 where the stock replaces itself at this spawning potential ratio. Negative past its collapse.</summary>
    public static double EquilibriumRecruits(double h, double spr) => (4 * h * spr - (1 - h)) / ((5 * h - 1) * spr);
}
