namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// One draw of the parameters, theta (Conn 2008, section 2.1). The paper counts the yearly deviations among them
/// too, and those are in <see cref="RecruitmentDeviation"/>. The defaults give the paper's model.
/// </summary>
/// <param name="R0">The recruits of an unfished stock, of both sexes.</param>
/// <param name="Steepness">h, the share of R_0 that 20% of the unfished SSB gives without depensation.</param>
/// <param name="SigmaR">The standard deviation of log recruitment.</param>
/// <param name="MortalityScale">Extension: what multiplies every M_a, and M*. The paper takes M as known.</param>
/// <param name="InitialDepletion">Extension: the first year's SSB over the unfished SSB.</param>
/// <param name="Depensation">Extension: see <see cref="RecruitmentCurve.Depensation"/>.</param>
internal readonly record struct StockParameters(
    double R0,
    double Steepness,
    double SigmaR,
    double? MortalityScale = null,
    double InitialDepletion = 1,
    double Depensation = 1
);
