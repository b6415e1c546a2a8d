namespace Pipeline.Plugins.Coho;

internal sealed record AbundanceRow(string Cohort, int Week, string Area, double Expected, double Smoothed, double Sd);

internal sealed record RecoveryFit(
    string Cohort,
    int Week,
    string Area,
    double Recoveries,
    double Expected,
    double Residual
);

internal sealed record MoveRow(string Cohort, int Week, string From, string To, double Probability);
