using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Models;

namespace Pipeline.Engine.Comparing;

internal enum Movement
{
    Same,

    /// <summary>Within Monte Carlo error.</summary>
    Within,

    Moved,

    /// <summary>It differs, and has no Monte Carlo error to be judged by.</summary>
    Changed,

    /// <summary>The estimate holds, but it is more certain or less.</summary>
    IntervalChanged,

    Appeared,
    Vanished,
}

/// <summary>How an estimate differs between two runs.</summary>
/// <param name="Errors">The difference in Monte Carlo standard errors.</param>
/// <param name="IsMain">Whether it is part of the run's answer.</param>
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
    /// <summary>Chance alone takes 0.27% of estimates past three errors.</summary>
    public const double Limit = 3;
    public const double ChanceShare = 0.0027;

    /// <summary>The share of its standard error, or else of itself, by which a search from other starts may change an optimum.</summary>
    private const double OfSd = 0.01;
    private const double OfValue = 1e-5;

    /// <summary>The share by which an interval's width may change, beside what its Monte Carlo error allows.</summary>
    private const double OfWidth = 0.1;

    /// <summary>The relative error of a 95% interval's width from one effective draw. It is 0.96 for a normal, and this for a lognormal with a log sd of 1.</summary>
    private const double WidthError = 2.7;

    [System.Text.Json.Serialization.JsonIgnore]
    public bool IsNotable => Movement is not (Movement.Same or Movement.Within);

    [System.Text.Json.Serialization.JsonIgnore]
    public string Label => Movement == Movement.IntervalChanged ? $"{Parameter} (its interval)" : Parameter;

    public static Move Of(string stage, Estimate? before, Estimate? after, double limit = Limit) =>
        OfCentre(stage, before, after, limit) is var move
        && !move.IsNotable
        && before is not null
        && after is not null
        && WidthsDiffer(before, after, limit)
            ? move with
            {
                Movement = Movement.IntervalChanged,
            }
            : move;

    /// <summary>Every estimate of a stage in either run.</summary>
    public static IEnumerable<Move> Between(
        StageRecord before,
        Store beforeStore,
        StageRecord after,
        Store afterStore,
        double limit = Limit
    )
    {
        var (then, now) = (StoredEstimates.Of(before, beforeStore), StoredEstimates.Of(after, afterStore));
        return now
            .Keys.Union(then.Keys)
            .Select(name => Of(after.Id, then.GetValueOrDefault(name), now.GetValueOrDefault(name), limit));
    }

    private static bool WidthsDiffer(Estimate before, Estimate after, double limit)
    {
        var (old, current) = (before.Upper - before.Lower ?? before.Sd, after.Upper - after.Lower ?? after.Sd);
        if (old is not > 0 || current is not > 0)
            return old is null != current is null;
        var allowed = OfWidth + limit * WidthError * Math.Sqrt(PerDraw(before) + PerDraw(after));
        return Math.Max(old.Value / current.Value, current.Value / old.Value) > 1 + allowed;

        static double PerDraw(Estimate estimate) =>
            estimate is { Mcse: { } error, Sd: > 0 and { } sd } ? error * error / (sd * sd) : 0;
    }

    /// <summary>An error is that of a mean, so the means are compared where there are any.</summary>
    private static Move OfCentre(string stage, Estimate? before, Estimate? after, double limit)
    {
        var move = new Move(
            stage,
            (after ?? before)!.Parameter,
            before?.Value ?? before?.Mean,
            after?.Value ?? after?.Mean,
            null,
            null,
            Movement.Same
        );
        if (move is not { Before: { } a, After: { } b })
            return move with
            {
                Movement =
                    move.Before is not null ? Movement.Vanished
                    : move.After is not null ? Movement.Appeared
                    : Movement.Same,
            };

        var error = Math.Sqrt(before!.Mcse * before.Mcse + after!.Mcse * after.Mcse ?? 0);
        if (error > OfValue * OfValue * Math.Abs(a))
        {
            var errors = (after.Mean - before.Mean ?? b - a) / error;
            return move with
            {
                Mcse = error,
                Errors = errors,
                Movement =
                    Math.Abs(errors) > limit ? Movement.Moved
                    : a == b && errors == 0 ? Movement.Same
                    : Movement.Within,
            };
        }

        return move with
        {
            Movement =
                a == b ? Movement.Same
                : Math.Abs(b - a) <= Math.Max(OfSd * (before.Sd ?? 0), OfValue * Math.Abs(a)) ? Movement.Within
                : Movement.Changed,
        };
    }
}
