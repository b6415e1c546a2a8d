namespace Pipeline.Plugins.Coho.Inputs;

/// <summary>What users call each of the <see cref="Model.CohortParameters"/>, in settings and in estimates.</summary>
internal static class ParameterNames
{
    public const string Survival = "survival";
    public const string InitialAlpha = "initial_alpha";
    public const string InitialBeta = "initial_beta";
    public const string NaturalMortality = "natural_mortality";
    public const string MoveTiming = "move_timing";
    public const string MovePrecision = "move_precision";
    public const string MoveWeek = "move_week";
    public const string MoveRate = "move_rate";
    public const string Overdispersion = "overdispersion";

    private const string CatchabilityPrefix = "q_";

    public static string Catchability(string fleet) => CatchabilityPrefix + fleet;

    public static bool IsCatchability(string name) => name.StartsWith(CatchabilityPrefix, StringComparison.Ordinal);
}
