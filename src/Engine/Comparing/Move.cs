using System.Text.Json.Serialization;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;

namespace Pipeline.Engine.Comparing;

/// <summary>The ways in which an estimate can differ between two runs.</summary>
internal enum Movement
{
    Same,

    /// <summary>It differs by no more than Monte Carlo error.</summary>
    Within,

    /// <summary>It differs by more than Monte Carlo error.</summary>
    Moved,

    /// <summary>It differs, and has no Monte Carlo error to be judged by.</summary>
    Changed,

    /// <summary>The estimate holds, but its interval is wider or narrower.</summary>
    IntervalChanged,

    Appeared,
    Vanished,
}

/// <summary>How an estimate differs between two runs.</summary>
/// <param name="Mcse">The Monte Carlo standard error of the difference.</param>
/// <param name="Errors">The difference, in those standard errors.</param>
/// <param name="IsMain">Whether the estimate is part of the run's answer.</param>
internal sealed record Move(
    string Stage,
    string Parameter,
    double? Before,
    double? After,
    double? Mcse,
    double? Errors,
    Movement Movement,
    bool IsMain = false
)
{
    /// <summary>An estimate has moved if it differs by more than this many Monte Carlo errors.</summary>
    public const double Limit = 3;

    /// <summary>The share of estimates that chance alone takes past <see cref="Limit"/>.</summary>
    public const double ChanceShare = 0.0027;

    /// <summary>A search from other starts may change an optimum by this share of its standard error.</summary>
    private const double SdTolerance = 0.01;

    /// <summary>It may also change it by this share of its value.</summary>
    private const double ValueTolerance = 1e-5;

    /// <summary>A Monte Carlo error below this share of the value is only rounding, and counts as none.</summary>
    private const double NegligibleError = ValueTolerance * ValueTolerance;

    /// <summary>The share by which an interval's width may change, beside what its Monte Carlo error allows.</summary>
    private const double WidthTolerance = 0.1;

    /// <summary>
    /// The relative error of a 95% interval's width from one effective draw. It is 0.96 for a normal distribution, and
    /// this much for a lognormal with a log sd of 1.
    /// </summary>
    private const double WidthErrorOfOneDraw = 2.7;

    /// <summary>The estimate's standing in the first run. Null if a tally lacked the row, and in release 1.</summary>
    public Standing? StandingBefore { get; init; }

    /// <summary>Likewise, in the second run.</summary>
    public Standing? StandingAfter { get; init; }

    /// <summary>Whether the estimate failed in either run, so that its move means nothing.</summary>
    [JsonIgnore]
    public bool IsFailed => StandingBefore == Standing.Failed || StandingAfter == Standing.Failed;

    [JsonIgnore]
    public bool IsNotable => Movement is not (Movement.Same or Movement.Within);

    [JsonIgnore]
    public string Label => Movement == Movement.IntervalChanged ? $"{Parameter} (its interval)" : Parameter;

    /// <param name="limit">How many Monte Carlo errors a difference may be and not count.</param>
    public static Move Of(string stage, Estimate? before, Estimate? after, double limit = Limit)
    {
        var move = OfCentre(stage, before, after, limit);
        if (move.IsNotable || before is null || after is null)
            return move;
        return WidthsDiffer(before, after, limit) ? move with { Movement = Movement.IntervalChanged } : move;
    }

    /// <summary>Every estimate of a stage in either run.</summary>
    public static IEnumerable<Move> Between(
        StageRecord before,
        Store beforeStore,
        StageRecord after,
        Store afterStore,
        double limit = Limit
    )
    {
        var old = StoredEstimates.Of(before, beforeStore);
        var current = StoredEstimates.Of(after, afterStore);
        var parameters = current.Keys.Union(old.Keys);
        return parameters.Select(name =>
            Of(after.Id, old.GetValueOrDefault(name), current.GetValueOrDefault(name), limit)
        );
    }

    /// <summary>The moves of the run's answer, or all of them if none is of the answer.</summary>
    /// <param name="moves">The main ones first.</param>
    public static IEnumerable<Move> MainOrAll(IReadOnlyList<Move> moves)
    {
        var hasMain = moves.Count > 0 && moves[0].IsMain;
        return hasMain ? moves.Where(move => move.IsMain) : moves;
    }

    /// <summary>The number that stands for an estimate in a comparison.</summary>
    public static double? CentreOf(Estimate? estimate) => estimate?.Value ?? estimate?.Mean;

    /// <summary>As a share of the interval's width.</summary>
    public static double AllowedChangeInWidth(Estimate before, Estimate after, double limit)
    {
        var samplingScale = Math.Sqrt(InverseEss(before) + InverseEss(after));
        return WidthTolerance + limit * WidthErrorOfOneDraw * samplingScale;
    }

    private static Move OfCentre(string stage, Estimate? before, Estimate? after, double limit)
    {
        var parameter = (after ?? before)!.Parameter;
        var move = new Move(stage, parameter, CentreOf(before), CentreOf(after), null, null, Movement.Same);
        if (move is not { Before: { } old, After: { } current })
            return move with { Movement = ByPresence(move) };

        var variance = before!.Mcse * before.Mcse + after!.Mcse * after.Mcse;
        var mcse = Math.Sqrt(variance ?? 0);
        var hasMcse = mcse > NegligibleError * Math.Abs(old);
        if (!hasMcse)
            return move with { Movement = ByTolerance(old, current, before.Sd) };

        // A Monte Carlo error is that of a mean, so the means are compared where there are any.
        var difference = (after.Mean - before.Mean) ?? (current - old);
        var errors = difference / mcse;
        return move with { Mcse = mcse, Errors = errors, Movement = ByErrors(old, current, errors, limit) };
    }

    /// <summary>Judges an estimate that lacks a value in one run or in both.</summary>
    private static Movement ByPresence(Move move)
    {
        if (move.Before is not null)
            return Movement.Vanished;
        return move.After is not null ? Movement.Appeared : Movement.Same;
    }

    private static Movement ByErrors(double before, double after, double errors, double limit)
    {
        if (Math.Abs(errors) > limit)
            return Movement.Moved;
        return before == after && errors == 0 ? Movement.Same : Movement.Within;
    }

    /// <summary>Judges an estimate that has no Monte Carlo error, such as an optimum.</summary>
    private static Movement ByTolerance(double before, double after, double? sd)
    {
        if (before == after)
            return Movement.Same;

        var tolerance = Math.Max(SdTolerance * (sd ?? 0), ValueTolerance * Math.Abs(before));
        return Math.Abs(after - before) <= tolerance ? Movement.Within : Movement.Changed;
    }

    private static bool WidthsDiffer(Estimate before, Estimate after, double limit)
    {
        var old = WidthOf(before);
        var current = WidthOf(after);
        if (old is not > 0 || current is not > 0)
            return old.HasValue != current.HasValue;

        var ratio = Math.Max(old.Value / current.Value, current.Value / old.Value);
        return ratio > 1 + AllowedChangeInWidth(before, after, limit);
    }

    /// <summary>The width of the 95% interval, or else the standard deviation.</summary>
    private static double? WidthOf(Estimate estimate) => (estimate.Upper - estimate.Lower) ?? estimate.Sd;

    /// <summary>One over the effective sample size, as mcse = sd / √ESS implies it. It is 0 without sampling.</summary>
    private static double InverseEss(Estimate estimate)
    {
        if (estimate is not { Mcse: { } mcse, Sd: > 0 and { } sd })
            return 0;
        return mcse * mcse / (sd * sd);
    }
}
