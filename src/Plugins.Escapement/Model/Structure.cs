using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>Which parts of the timing vary by year (the last paragraph of "The hierarchical model").</summary>
internal enum Structure
{
    /// <summary>Each year has its own M and its own S (equation 10).</summary>
    [Named("My-Sy")]
    BothVary,

    /// <summary>
    /// All years have one S (equation 11), and we call its log mu_s. Where the paper defines this model, it lists
    /// mu_s and tau2_s in lambda too. That is a misprint: equation 11 has neither.
    /// </summary>
    [Named("My-S")]
    CommonSd,

    /// <summary>All years have one M (equation 12), which we call mu_m.</summary>
    [Named("M-Sy")]
    CommonMean,
}
