namespace Pipeline.Plugins.Escapement.Model;

/// <summary>
/// The unknowns that all years share: the hyperparameters lambda of equation 9, and the size of the counts' errors.
/// </summary>
/// <param name="MuM">mu_m, the mean over years of M. Under M-Sy it is M itself.</param>
/// <param name="Tau2M">tau2_m, the variance of M between years.</param>
/// <param name="MuS">mu_s, the mean over years of ln S. Under My-S it is ln S itself.</param>
/// <param name="Tau2S">tau2_s, the variance of ln S between years.</param>
/// <param name="Dispersion">sigma2 of equation 8, or the size of <see cref="NegativeBinomialErrors"/>.</param>
internal readonly record struct SharedParameters(double MuM, double Tau2M, double MuS, double Tau2S, double Dispersion)
{
    /// <summary>Equation 9, first line: the distribution of M_y.</summary>
    public NormalDistribution MeanDays => new(MuM, Tau2M);

    /// <summary>Equation 9, second line: the distribution of ln S_y, which is independent of M_y.</summary>
    public NormalDistribution LogSds => new(MuS, Tau2S);
}
