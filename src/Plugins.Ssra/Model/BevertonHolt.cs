namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// Beverton-Holt recruitment by steepness (Mace and Doonan 1988). Conn (2008), section 2.1, bullet 4, writes it as
/// R = 0.8 R_0 h SSB / (0.2 Phi_0 R_0 (1 - h) + (h - 0.2) SSB). Dividing above and below by 0.2 Phi_0 R_0 gives the
/// form used here, R / R_0 = 4 h D / (1 - h + D (5 h - 1)), where the depletion D is SSB / (Phi_0 R_0).
/// </summary>
internal readonly record struct BevertonHolt(double Steepness)
{
    /// <summary>R / R_0.</summary>
    public double RelativeRecruits(double depletion)
    {
        if (depletion > 0)
            return 4 * Steepness * depletion / (1 - Steepness + depletion * (5 * Steepness - 1));

        // With no spawners and a steepness of 1, the formula would be 0 / 0.
        return 0;
    }

    /// <summary>
    /// R / R_0 where the stock just replaces itself at a spawning potential ratio: the curve solved with
    /// D = spr R / R_0. It is 0 or less where the stock collapses.
    /// </summary>
    public double EquilibriumRelativeRecruits(double spr) =>
        (4 * Steepness * spr - (1 - Steepness)) / ((5 * Steepness - 1) * spr);
}
