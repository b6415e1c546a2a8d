using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>The values in force for one season: those of its row in <c>years</c>, or else the settings.</summary>
internal sealed record SeasonValues(
    StatedLife Life,
    double LifeCv,
    ObserverEfficiency Efficiency,
    double EfficiencyCv,
    double? Goal
)
{
    public static SeasonValues Of(YearRow? row, EscapementSettings settings)
    {
        var lifeDays = row?.StreamLife ?? settings.Phi1;
        var lifeCv = row?.StreamLifeCv ?? settings.StreamLifeCv;
        var life = new StatedLife(lifeDays, settings.Phi2, IsMean: row?.StreamLife is not null, SdOfLog(lifeCv));

        var shareSeen = row?.ObserverEfficiency ?? settings.ObserverEfficiency;
        var efficiencyCv = row?.ObserverEfficiencyCv ?? settings.ObserverEfficiencyCv;
        var efficiency = new ObserverEfficiency(shareSeen, SdOfLog(efficiencyCv));

        return new SeasonValues(life, lifeCv, efficiency, efficiencyCv, row?.Goal ?? settings.Goal);
    }

    /// <summary>The standard deviation of the log of a lognormal variable that has this CV.</summary>
    private static double SdOfLog(double cv) => Math.Sqrt(Portable.Log1P(cv * cv));
}
