namespace Pipeline.Plugins.Coho.Inputs.Rmis;

/// <summary>
/// What became of a recovery record. One that fails several rules gets the first. Those from
/// <see cref="OtherFishery"/> on are fish of the cohorts modelled, whose loss lowers the estimate of survival.
/// </summary>
internal enum Fate
{
    Catch,
    Escapement,
    RiverCatch,
    Repeated,
    TagNotRead,
    OtherTagCode,
    OtherAge,
    OtherFishery,
    OutsideSample,
    NoExpansion,
    Stray,
    UnknownLocation,
    AmbiguousLocation,
    OtherArea,
    NoDay,
    OutsideSeason,
}

/// <summary>A row of the table <c>records</c>.</summary>
/// <param name="Record">Its place in the file's data, from 1.</param>
internal sealed record SortedRecovery(
    int Record,
    string? RecoveryId,
    string? TagCode,
    int Cohort,
    Fate Fate,
    bool Used,
    int? Week,
    string? Area,
    double? EstimatedNumber
);
