using Pipeline.Numerics.Diagnostics;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Stages.Diagnostics;

/// <summary>A row of the table <c>chains</c>: the diagnostics of one parameter in one chain.</summary>
internal sealed record ChainRow(
    string Parameter,
    string Chain,
    double Mean,
    double Sd,
    double? GewekeZ,
    bool? HeidelStationary,
    int? HeidelStart,
    double? HeidelP,
    double? HeidelHalfwidth,
    bool? HeidelPrecise,
    double? RafteryBurnIn,
    double? RafteryTotal,
    double RafteryLeast,
    double? RafteryDependence,
    double? Lag1,
    double? Lag5,
    double? Lag10,
    double? Lag50
)
{
    public static ChainRow Of(string parameter, string chain, double[] draws, DiagnosticsSettings settings)
    {
        var heidel = Stationarity.HeidelbergerWelch(draws);
        var isStationary = heidel.Start is not null;
        var raftery = RunLength.Of(draws, settings.RafteryQuantile, settings.RafteryAccuracy);
        var autocovariance = new Autocovariance(draws);
        return new ChainRow(
            Parameter: parameter,
            Chain: chain,
            Mean: Sample.Mean(draws),
            Sd: Sample.Sd(draws),
            GewekeZ: Finite.OrNull(Stationarity.Geweke(draws)),
            HeidelStationary: double.IsNaN(heidel.P) ? null : isStationary,
            HeidelStart: heidel.Start,
            HeidelP: Finite.OrNull(heidel.P),
            HeidelHalfwidth: heidel.HalfWidth,
            HeidelPrecise: heidel.IsPrecise,
            RafteryBurnIn: raftery?.BurnIn,
            RafteryTotal: raftery?.Total,
            RafteryLeast: RunLength.Least(settings.RafteryQuantile, settings.RafteryAccuracy),
            RafteryDependence: raftery?.Dependence,
            Lag1: Autocorrelation(1),
            Lag5: Autocorrelation(5),
            Lag10: Autocorrelation(10),
            Lag50: Autocorrelation(50)
        );

        double? Autocorrelation(int lag) =>
            lag < draws.Length ? Finite.OrNull(autocovariance[lag] / autocovariance[0]) : null;
    }
}
