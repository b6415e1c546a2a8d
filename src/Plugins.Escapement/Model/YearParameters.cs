namespace Pipeline.Plugins.Escapement.Model;

/// <summary>One year's unknowns: theta_y = (M_y, ln S_y, E_y), as under equation 9, and our two additions.</summary>
/// <param name="Escapement">E_y.</param>
/// <param name="Efficiency">The true <see cref="ObserverEfficiency"/>. In the paper it is 1.</param>
internal readonly record struct YearParameters(Timing Timing, double Escapement, double Efficiency)
{
    /// <summary>
    /// The part of the escapement that surveys can see. An expected count is this times Phi of equation 5, so it
    /// takes the place of E wherever the paper compares the run with counts.
    /// </summary>
    public double Visible => Escapement * Efficiency;
}
