namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// A year's recruits over what the curve expects: epsilon_t ~ lognormal(0, sigma_R) (Conn 2008, section 2.2, step 3).
/// </summary>
/// <remarks>
/// Departure: the paper's epsilon_t acts on the recruits of year t + 1, and ours is labelled by the recruits' year.
/// Extension: the paper has no bias correction, so its curve gives the median recruitment. With one, it gives the mean.
/// </remarks>
internal static class RecruitmentDeviation
{
    /// <summary>ln epsilon = sigma_R z, less sigma_R^2 / 2 with the bias correction.</summary>
    /// <param name="standardNormal">z, a draw from the standard normal distribution.</param>
    public static double Log(double sigmaR, double standardNormal, bool correctsBias) =>
        sigmaR * (standardNormal - sigmaR * CorrectionShare(correctsBias));

    /// <summary>The share of sigma_R^2 that is taken off each log deviation.</summary>
    public static double CorrectionShare(bool correctsBias) => correctsBias ? 0.5 : 0;
}
