using Pipeline.Sdk.Models;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>
/// Whether a recorded estimate is within Monte Carlo error of a rerun's. Only the rerun's errors count, since a forger
/// could otherwise widen the record's until any value passed.
/// </summary>
internal static class WithinError
{
    /// <summary>
    /// In Monte Carlo errors. It is wider than a diff's limit, because one chance excess among a thousand estimates
    /// would fail the whole run.
    /// </summary>
    private const double Limit = 4.5;

    /// <summary>A normal median's error is 1.25 times the mean's. This allows for flatter distributions.</summary>
    private const double MedianErrorRatio = 2;

    public static bool Agree(Estimate recorded, Estimate rerun)
    {
        var move = Move.Of(stage: "", rerun, recorded with { Mcse = rerun.Mcse }, Limit);
        if (move.IsNotable)
            return false;

        // A move compares means and widths, which leaves the median and the interval's position.
        var medianTolerance = Limit * MedianErrorRatio * move.Mcse ?? double.PositiveInfinity;
        var endTolerance = (rerun.Upper - rerun.Lower) * Move.AllowedChangeInWidth(rerun, rerun, Limit) ?? 0;
        return IsNear(recorded.Value, rerun.Value, medianTolerance)
            && IsNear(recorded.Lower, rerun.Lower, endTolerance)
            && IsNear(recorded.Upper, rerun.Upper, endTolerance);
    }

    private static bool IsNear(double? recorded, double? rerun, double tolerance) =>
        recorded == rerun || Math.Abs(recorded - rerun ?? double.NaN) <= tolerance;
}
