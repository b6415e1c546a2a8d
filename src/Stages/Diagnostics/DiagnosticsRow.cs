namespace Pipeline.Stages.Diagnostics;

/// <summary>Whether a parameter's draws can be checked, and if not, why.</summary>
internal enum DrawStatus
{
    Ok,
    Constant,
    StuckChain,
    MissingDraws,
}

/// <summary>A row of the table <c>diagnostics</c>. Its single-chain diagnostics are those of the worst chain.</summary>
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

    /// <summary>The lesser of the bulk and tail ESS, or the bulk ESS if the tails have none. It is no column.</summary>
    internal double? LeastEss => EssTail < EssBulk ? EssTail : EssBulk;
}
