using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Ssra.Model;

/// <summary>One age of one sex, with its share of the known inputs, phi (Conn 2008, section 2.1).</summary>
/// <remarks>The paper lists length among the inputs too, but none of its equations uses length.</remarks>
/// <param name="NaturalMortality">M_a, a year.</param>
/// <param name="Selectivity">s_a, the share of F that this class suffers.</param>
/// <param name="Weight">w_a, in the landings' unit. The paper gives no unit, and we take it as pounds.</param>
/// <param name="Maturity">m_a. It is zero for males, who do not count in SSB (section 3).</param>
/// <param name="Fecundity">Extension: a mature female's eggs, which SSB then counts in place of her weight.</param>
internal readonly record struct AgeClass(
    double NaturalMortality,
    double Selectivity,
    double Weight,
    double Maturity,
    double? Fecundity = null
)
{
    /// <summary>m_a w_a: what one fish adds to SSB (section 2.1, bullet 4).</summary>
    public double SpawningOutput => Maturity * (Fecundity ?? Weight);

    /// <summary>s_a w_a: what one fish adds to the vulnerable biomass, as in I_t of section 2.2.</summary>
    public double VulnerableWeight => Selectivity * Weight;

    /// <summary>Z_a = F s_a + M_a.</summary>
    public double TotalMortality(double f) => f * Selectivity + NaturalMortality;

    /// <summary>exp(-(F s_a + M_a)): the share that lives through the year (section 2.1, bullet 2).</summary>
    public double Survival(double f) => Portable.Exp(-TotalMortality(f));

    /// <summary>
    /// The share still alive when part of the year has gone. At one half it is the exp(-(F s_a + M_a) / 2) of
    /// section 2.1, bullet 3.
    /// </summary>
    public double SurvivalUntil(double shareOfYear, double f) => Portable.Exp(-TotalMortality(f) * shareOfYear);
}
