using System.ComponentModel;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Ssra;

internal sealed record SsraPriors : ICheckedSettings
{
    [Description("Unfished recruitment, in fish of both sexes.")]
    public required Prior R0 { get; init; }

    [Description("Steepness: the share of r0 that 20% of unfished SSB gives.")]
    public required Prior H { get; init; }

    [Description("The standard deviation of log recruitment.")]
    public required Prior SigmaR { get; init; }

    [Description("What natural mortality is multiplied by, at every age and in 'm_star'. If not set, 1.")]
    public Prior? MScale { get; init; }

    [Description(
        "The first year's SSB over the unfished SSB. The stock starts in equilibrium with the F that gives this. If not set, 1."
    )]
    public Prior? InitialDepletion { get; init; }

    [Description(
        "Depensation, in place of the input of that name: recruits at a tenth of unfished SSB, over Beverton-Holt's. If neither is given, 1."
    )]
    public Prior? Q { get; init; }

    public IEnumerable<SettingProblem> Check()
    {
        if (!IsPositive(R0))
            yield return new("r0", "recruitment must be above 0. Raise the prior's lower end.");
        if (H.Lowest < 0.2 || H.Highest > 1 || H.Fixed == 0.2)
            yield return new(
                "h",
                "steepness lies above 0.2 and up to 1. Keep the prior within those, as 'within: [0.21, 1]' does."
            );
        if (SigmaR.Lowest < 0 || SigmaR.Highest > 5)
            yield return new(
                "sigma_r",
                "this standard deviation lies from 0 to 5. Keep the prior within those, as 'within: [0, 2]' does."
            );
        if (MScale is not null && !IsPositive(MScale))
            yield return new(
                "m_scale",
                "this must be above 0. Use a prior that is, such as { lognormal: { median: 1, sdlog: 0.2 } }."
            );
        if (InitialDepletion is not null && (!IsPositive(InitialDepletion) || InitialDepletion.Highest > 1))
            yield return new("initial_depletion", "this share lies above 0 and up to 1. Keep the prior within those.");
        if (Q is not null && (!IsPositive(Q) || Q.Lowest > 1.55))
            yield return new("q", "q lies above 0 and up to 1.55. Keep the prior within those.");
    }

    private static bool IsPositive(Prior prior) => prior.Lowest >= 0 && prior.Highest > 0;
}
