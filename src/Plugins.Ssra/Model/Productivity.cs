namespace Pipeline.Plugins.Ssra.Model;

/// <summary>The biology and the recruitment curve that follow from one draw of the parameters.</summary>
internal sealed class Productivity(Biology given, StockParameters parameters)
{
    public StockParameters Parameters => parameters;

    /// <summary>The age classes, with this draw's natural mortality.</summary>
    public Biology Biology { get; } = parameters.MortalityScale is { } scale ? given.WithMortalityTimes(scale) : given;

    public RecruitmentCurve Curve { get; } =
        RecruitmentCurve.WithDepensation(parameters.Steepness, parameters.Depensation);

    /// <summary>SSB_0 = Phi_0 R_0, as in Conn (2008), section 2.1, bullet 4.</summary>
    public double UnfishedSpawners => parameters.R0 * Biology.UnfishedSpawnersPerRecruit;

    /// <summary>The fraction in that bullet: the recruits that an SSB gives, before their deviation.</summary>
    public double ExpectedRecruits(double spawners)
    {
        var depletion = spawners / UnfishedSpawners;
        return parameters.R0 * Curve.RelativeRecruits(depletion);
    }
}
