namespace Pipeline.Plugins.Ssra.Stages.Advice;

/// <summary>A row of the table <c>projections</c>: one plan's medians, 95% intervals and chances in one year.</summary>
internal sealed record ProjectionRow(
    string Plan,
    int Year,
    double? Ssb,
    double? SsbLower,
    double? SsbUpper,
    double? Catch,
    double? CatchLower,
    double? CatchUpper,
    double? F,
    double? SsbOverSsbmsy,
    double POverfished,
    double POverfishing,
    double PGreen
);
