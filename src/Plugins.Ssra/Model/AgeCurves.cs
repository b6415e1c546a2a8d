using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Ssra.Model;

/// <summary>Extension: formulas for the values at age, which Conn (2008) gives as lists in sections 3 and 4.</summary>
internal static class AgeCurves
{
    /// <summary>0.95 / 0.05.</summary>
    private const double OddsAt95 = 19;

    /// <summary>A share that rises through 0.5 at one age and 0.95 at another, for selectivity or maturity.</summary>
    public static double Logistic(int age, double ageAt50, double ageAt95) =>
        1 / (1 + Portable.Pow(OddsAt95, (ageAt50 - age) / (ageAt95 - ageAt50)));

    /// <summary>Von Bertalanffy's length, L_inf (1 - exp(-k (age - t_0))), at an age above t_0.</summary>
    public static double Length(int age, double asymptoticLength, double growthRate, double ageAtNoLength) =>
        -asymptoticLength * Portable.ExpM1(-growthRate * (age - ageAtNoLength));

    /// <summary>a length^b, for weight or fecundity.</summary>
    public static double Allometric(double length, double coefficient, double exponent) =>
        coefficient * Portable.Pow(length, exponent);
}
