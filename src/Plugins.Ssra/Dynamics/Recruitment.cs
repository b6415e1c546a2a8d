using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;

namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>
/// R / R0 against depletion, SSB / SSB0. With a power of 1 it is Beverton-Holt by steepness (Mace and Doonan 1988). Otherwise it is the
/// depensatory curve of Liermann and Hilborn (1997) through the same points at SSB0 and at half of it.
/// </summary>
internal readonly record struct Recruitment(double Steepness, double Power = 1)
{
    /// <summary>Recruits at half of SSB0, held short of 1, where the curve has no shape.</summary>
    private double Z => Math.Min(4 * Steepness / (1 + 3 * Steepness), 1 - 1e-12);

    /// <summary>The power at which the curve has no asymptote, and q is at its highest.</summary>
    private double LeastPower => Portable.Log(Z) / Portable.Log(0.5);

    public double MostQ => (this with { Power = LeastPower }).Q;

    /// <summary>Recruits at a tenth of SSB0, over Beverton-Holt's.</summary>
    public double Q => Recruits(0.1) / new Recruitment(Steepness).Recruits(0.1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Recruits(Vector<double> h, Vector<double> depletion) =>
        4 * h * depletion / (Vector<double>.One - h + depletion * (5 * h - Vector<double>.One));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Recruits(Vector<double> h, Vector<double> power, Vector<double> depletion)
    {
        var one = Vector<double>.One;
        var z = Vector.Min(4 * h / (one + 3 * h), Vector.Create(1 - 1e-12));
        var half = Portable.Exp(power * -0.6931471805599453);
        return z * (one - half) / (half * Portable.Exp(-power * Portable.Log(depletion)) * (one - z) + z - half);
    }

    public double Recruits(double depletion)
    {
        if (Power == 1)
            return depletion > 0 ? 4 * Steepness * depletion / (1 - Steepness + depletion * (5 * Steepness - 1)) : 0;

        var half = Portable.Pow(0.5, Power);
        return Z * (1 - half) / (Portable.Pow(0.5 / depletion, Power) * (1 - Z) + Z - half);
    }

    /// <summary>The curve of this steepness that has a given q, or the nearest to it.</summary>
    public Recruitment Having(double q)
    {
        var curve = this;
        return q == 1
            ? this with
            {
                Power = 1,
            }
            : this with
            {
                Power = LineSearch.Root(d => Portable.Log((curve with { Power = d }).Q / q), LeastPower, 60),
            };
    }

    /// <summary>R / R0 where the stock replaces itself at this spawning potential ratio: the upper, stable level. At most 0 past its collapse.</summary>
    public double EquilibriumRecruits(double spr)
    {
        if (Power == 1)
            return (4 * Steepness * spr - (1 - Steepness)) / ((5 * Steepness - 1) * spr);

        // Recruits for each spawner are most at this depletion, and fall above it.
        var curve = this;
        var low =
            Power > 1 ? 0.5 * Portable.Pow((Power - 1) * (1 - Z) / (Z - Portable.Pow(0.5, Power)), 1 / Power) : 1e-12;
        return Surplus(Portable.Log(low)) > 0
            ? Portable.Exp(LineSearch.Root(Surplus, Portable.Log(low), 0.1)) / spr
            : 0;

        double Surplus(double logDepletion) =>
            Portable.Log(spr * curve.Recruits(Portable.Exp(logDepletion))) - logDepletion;
    }
}
