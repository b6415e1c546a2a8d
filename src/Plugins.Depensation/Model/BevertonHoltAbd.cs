using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Depensation.Model;

/// <summary>
/// The curve in its first parameters a, b and d, on which Liermann and Hilborn (1997) define R*, z and q. The stages
/// use <see cref="BevertonHolt"/>, which is the same curve without a or b. Tests check that the two agree.
/// </summary>
/// <param name="A">The asymptote of recruits.</param>
/// <param name="B">The spawners that give half of that.</param>
/// <param name="D">The power of spawners.</param>
/// <param name="SStar">S*, the most spawners seen.</param>
internal readonly record struct BevertonHoltAbd(double A, double B, double D, double SStar)
{
    /// <summary>Equation 2. With d = 1 it is equation 5.</summary>
    public double Recruits(double spawners) =>
        A * Portable.Pow(spawners, D) / (Portable.Pow(B, D) + Portable.Pow(spawners, D));

    /// <summary>Equation 3.</summary>
    public double RStar() => Recruits(SStar);

    /// <summary>Equation 4.</summary>
    public double Z() => Recruits(0.5 * SStar) / RStar();

    /// <summary>Equation 5: the standard curve with the same R* and z. Its a' and b' are equations 7 and 8.</summary>
    public BevertonHoltAbd Standard()
    {
        var z = Z();
        var aPrime = 0.5 * RStar() * z / (z - 0.5);
        var bPrime = 0.5 * SStar * (1 - z) / (z - 0.5);
        return new BevertonHoltAbd(aPrime, bPrime, D: 1, SStar);
    }

    /// <summary>Equation 6, which is also equation 1-1. Below 1 is depensation.</summary>
    public double Q() => Recruits(0.1 * SStar) / Standard().Recruits(0.1 * SStar);

    /// <summary>
    /// Equations 1-2 and 1-3: a and b from R*, z and d. Equation 1-3 is garbled in our copy of the paper, so b is
    /// derived afresh from equations 3 and 4.
    /// </summary>
    public static BevertonHoltAbd Of(Shape shape, double rStar, double sStar)
    {
        var (z, d) = shape;
        var halfToD = Portable.Pow(0.5, d);
        var a = rStar * (1 - halfToD) * z / (z - halfToD);
        var b = 0.5 * sStar * Portable.Pow((1 - z) / (z - halfToD), 1 / d);
        return new BevertonHoltAbd(a, b, d, sStar);
    }
}
