using Pipeline.Sdk.Settings;

namespace Pipeline.Stages.Calibration;

/// <summary>A row of the table <c>replicates</c>: one method's estimate of one quantity in one replicate.</summary>
/// <param name="Replicate">Its number, from 1.</param>
/// <param name="Covers">Whether the interval holds the truth. Null if there is no interval.</param>
/// <param name="Rank">The truth's rank among the posterior's draws, as <see cref="TruthRanks"/> finds it.</param>
/// <param name="Warnings">The codes of the fit's own warnings.</param>
internal sealed record Trial(
    string Method,
    string Parameter,
    int Replicate,
    double Truth,
    double? Estimate,
    [property: Named("q2.5")] double? Lower,
    [property: Named("q97.5")] double? Upper,
    bool? Covers,
    int? Rank,
    string? Warnings
);
