using Pipeline.Sdk.Stages;

namespace Pipeline.Engine.Standings;

/// <summary>What a kind of stage declares about the standing of itself and of its inputs.</summary>
internal sealed record StandingRules
{
    private static readonly StandingRules None = new();

    /// <summary>
    /// The rules of release 1's stages. Its manifests hold no standing, so theirs is worked out as they are read,
    /// without the plugins that made them.
    /// </summary>
    private static readonly Dictionary<string, StandingRules> ReleaseOne = new()
    {
        ["diagnostics"] = new() { CheckedPorts = ["draws"] },
        ["plan"] = new() { WithheldBy = ["size-unbounded"] },
        ["coho.fitted"] = new() { CheckedPorts = ["model"] },
        ["depensation.checks"] = new() { CheckedPorts = ["model"] },
        ["ssra.residuals"] = new() { CheckedPorts = ["trajectories"] },
        ["ssra.retrospective"] = new() { CheckedPorts = ["trajectories"] },
        ["ssra.advice"] = new() { WithheldBy = ["size-unbounded"] },
    };

    /// <inheritdoc cref="Port.IsChecked"/>
    public IReadOnlyList<string> CheckedPorts { get; private init; } = [];

    /// <inheritdoc cref="StageInfo.WithheldBy"/>
    public IReadOnlyList<string> WithheldBy { get; private init; } = [];

    /// <summary>
    /// Whether a kind of stage is a tally: one that only lists and counts other stages' results, each with its own
    /// standing.
    /// </summary>
    public static bool IsTally(string uses) => uses == "gather";

    public static StandingRules Of(StageInfo info) =>
        new()
        {
            CheckedPorts = [.. info.Inputs.Where(port => port.IsChecked).Select(port => port.Name)],
            WithheldBy = info.WithheldBy,
        };

    public static StandingRules InReleaseOne(string uses) => ReleaseOne.GetValueOrDefault(uses, None);
}
