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
        var life = new StatedLife(
            lifeDays,
            settings.Phi2,
            IsMean: row?.StreamLife is not null,
            Lognormal.SdOfLog(lifeCv)
        );

        var shareSeen = row?.ObserverEfficiency ?? settings.ObserverEfficiency;
        var efficiencyCv = row?.ObserverEfficiencyCv ?? settings.ObserverEfficiencyCv;
        var efficiency = new ObserverEfficiency(shareSeen, Lognormal.SdOfLog(efficiencyCv));

        return new SeasonValues(life, lifeCv, efficiency, efficiencyCv, row?.Goal ?? settings.Goal);
    }
}
