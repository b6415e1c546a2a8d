using Pipeline.Numerics.Diagnostics;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Stages.Diagnostics;

internal enum DrawStatus
{
    Ok,
    Constant,
    StuckChain,
    MissingDraws,
}

/// <summary>A row of <c>diagnostics</c>. Its single-chain diagnostics are those of the worst chain.</summary>
internal sealed record DiagnosticsRow(string Parameter, DrawStatus Status)
{
    public double? Mean { get; init; }

    public double? Sd { get; init; }

    public double? Rhat { get; init; }

    public double? EssBulk { get; init; }

    public double? EssTail { get; init; }

    public double? EssMean { get; init; }

    public double? Mcse { get; init; }

    public double? GelmanRubin { get; init; }

    public double? GelmanRubinUpper { get; init; }

    public double? GewekeZ { get; init; }

    public double? HeidelP { get; init; }

    public double? RafteryTotal { get; init; }

    public double? RafteryDependence { get; init; }

    public double? Lag1 { get; init; }
}

/// <summary>A row of <c>chains</c>.</summary>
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
);

/// <summary>Every diagnostic of one parameter.</summary>
/// <param name="IsIndicator">Whether every draw is 0 or 1. A rare event may well be absent from a whole chain.</param>
internal sealed record ParameterCheck(DiagnosticsRow Summary, IReadOnlyList<ChainRow> Chains, bool IsIndicator)
{
    public static ParameterCheck Of(
        string name,
        double[][] chains,
        IReadOnlyList<string> labels,
        MixingMeter meter,
        DiagnosticsSettings settings
    )
    {
        if (!chains.All(chain => Array.TrueForAll(chain, double.IsFinite)))
            return new ParameterCheck(new DiagnosticsRow(name, DrawStatus.MissingDraws), [], false);

        var isIndicator = chains.All(chain => !chain.AsSpan().ContainsAnyExcept(0.0, 1.0));
        if (chains.All(chain => !chain.AsSpan().ContainsAnyExcept(chains[0][0])))
            return new ParameterCheck(
                new DiagnosticsRow(name, DrawStatus.Constant) { Mean = chains[0][0], Sd = 0 },
                [],
                isIndicator
            );

        var rows = chains.Zip(labels, (chain, label) => OfChain(name, label, chain, settings)).ToList();
        var mixing = meter.Measure(chains);
        var shrink = ShrinkFactor.Of(chains);
        var isStuck = (!isIndicator && chains.Any(chain => Sample.IsConstant(chain))) || double.IsInfinity(mixing.Rhat);
        var summary = new DiagnosticsRow(name, isStuck ? DrawStatus.StuckChain : DrawStatus.Ok)
        {
            Mean = mixing.Posterior.Mean,
            Sd = mixing.Posterior.Sd,
            Rhat = Known(mixing.Rhat),
            EssBulk = Known(mixing.EssBulk),
            EssTail = Known(mixing.EssTail),
            EssMean = Known(mixing.Posterior.Ess),
            Mcse = Known(mixing.Posterior.Mcse),
            GelmanRubin = shrink?.Estimate,
            GelmanRubinUpper = shrink?.Upper,
            GewekeZ = rows.Select(row => row.GewekeZ).MaxBy(z => Math.Abs(z ?? 0)),
            HeidelP = rows.Min(row => row.HeidelP),
            RafteryTotal = rows.Max(row => row.RafteryTotal),
            RafteryDependence = rows.Max(row => row.RafteryDependence),
            Lag1 = rows.Max(row => row.Lag1),
        };
        return new ParameterCheck(summary, rows, isIndicator);
    }

    private static double? Known(double value) => double.IsFinite(value) ? value : null;

    private static ChainRow OfChain(string name, string label, double[] chain, DiagnosticsSettings settings)
    {
        var heidel = Stationarity.HeidelbergerWelch(chain);
        var length = RunLength.Of(chain, settings.RafteryQuantile, settings.RafteryAccuracy);
        var covariance = new Autocovariance(chain);
        return new ChainRow(
            name,
            label,
            Sample.Mean(chain),
            Sample.Sd(chain),
            Known(Stationarity.Geweke(chain)),
            double.IsNaN(heidel.P) ? null : heidel.Start is not null,
            heidel.Start,
            Known(heidel.P),
            heidel.HalfWidth,
            heidel.IsPrecise,
            length?.BurnIn,
            length?.Total,
            RunLength.Least(settings.RafteryQuantile, settings.RafteryAccuracy),
            length?.Dependence,
            Lag(1),
            Lag(5),
            Lag(10),
            Lag(50)
        );

        double? Lag(int lag) => lag < chain.Length ? Known(covariance[lag] / covariance[0]) : null;
    }
}
