using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Standings;

/// <summary>One reason why a stage is not sound.</summary>
/// <param name="Stage">The id of the stage where the reason arose.</param>
/// <param name="Code">The code of that stage's finding, or one of the two below.</param>
/// <param name="Standing">What it makes of the stage that it bears on.</param>
internal sealed record StandingReason(string Stage, string Code, Standing Standing)
{
    /// <summary>The stage failed or was skipped.</summary>
    public const string NoResult = "no-result";

    /// <summary>The stage is a check on another, and did not finish.</summary>
    public const string Unchecked = "unchecked";
}
