using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Comparing;

/// <summary>An estimate's move, split among the changes.</summary>
/// <param name="IsMain">Whether the estimate is part of the run's answer.</param>
/// <param name="Mcse">The Monte Carlo error of the whole move, which is about that of each part too.</param>
internal sealed record Explanation(
    string Stage,
    string Parameter,
    bool IsMain,
    double Before,
    double After,
    double? Mcse,
    IReadOnlyList<Part> Parts,
    Standing? StandingBefore,
    Standing? StandingAfter
);

/// <summary>How far one step of a <see cref="Bridge"/> moved an estimate.</summary>
/// <param name="Amount">
/// Null where the estimate had no value after this step. The next step's amount then covers both.
/// </param>
/// <param name="Standing">The worse of the estimate's standings at the two ends of the step.</param>
internal sealed record Part(string Change, double? Amount, Standing Standing);
