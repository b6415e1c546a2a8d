using Pipeline.Numerics.Diagnostics;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Diagnostics;

/// <summary>Every diagnostic of one parameter.</summary>
/// <param name="Chains">A row for each chain, or none if the draws are constant or some are missing.</param>
/// <param name="IsIndicator">Whether every draw is 0 or 1. A rare event may well be absent from a whole chain.</param>
internal sealed record ParameterCheck(DiagnosticsRow Summary, IReadOnlyList<ChainRow> Chains, bool IsIndicator)
{
    public static ParameterCheck Of(string parameter, DrawTable draws, MixingMeter meter, DiagnosticsSettings settings)
    {
        var chains = draws[parameter];
        if (!Finite.All(chains))
            return new ParameterCheck(new DiagnosticsRow(parameter, DrawStatus.MissingDraws), [], IsIndicator: false);

        var isIndicator = !chains.Any(chain => chain.AsSpan().ContainsAnyExcept(0.0, 1.0));
        var firstDraw = chains[0][0];
        var varies = chains.Any(chain => chain.AsSpan().ContainsAnyExcept(firstDraw));
        if (!varies)
        {
            var constant = new DiagnosticsRow(parameter, DrawStatus.Constant) { Mean = firstDraw, Sd = 0 };
            return new ParameterCheck(constant, [], isIndicator);
        }

        var rows = chains.Zip(draws.Chains, (chain, label) => ChainRow.Of(parameter, label, chain, settings)).ToList();
        var mixing = meter.Measure(chains);
        var gelmanRubin = ShrinkFactor.Of(chains);
        var summary = new DiagnosticsRow(parameter, StatusOf(chains, mixing, isIndicator))
        {
            Mean = mixing.Posterior.Mean,
            Sd = mixing.Posterior.Sd,
            Rhat = Finite.OrNull(mixing.Rhat),
            EssBulk = Finite.OrNull(mixing.EssBulk),
            EssTail = Finite.OrNull(mixing.EssTail),
            EssMean = Finite.OrNull(mixing.Posterior.Ess),
            Mcse = Finite.OrNull(mixing.Posterior.Mcse),
            GelmanRubin = gelmanRubin?.Estimate,
            GelmanRubinUpper = gelmanRubin?.Upper,
            GewekeZ = rows.Select(row => row.GewekeZ).MaxBy(z => Math.Abs(z ?? 0)),
            HeidelP = rows.Min(row => row.HeidelP),
            RafteryTotal = rows.Max(row => row.RafteryTotal),
            RafteryDependence = rows.Max(row => row.RafteryDependence),
            Lag1 = rows.Max(row => row.Lag1),
        };
        return new ParameterCheck(summary, rows, isIndicator);
    }

    private static DrawStatus StatusOf(double[][] chains, Mixing mixing, bool isIndicator)
    {
        if (!isIndicator && chains.Any(chain => Sample.IsConstant(chain)))
            return DrawStatus.StuckChain;

        // R-hat is infinite when the chains differ and none moves, which is wrong even for an indicator.
        return double.IsInfinity(mixing.Rhat) ? DrawStatus.StuckChain : DrawStatus.Ok;
    }
}
