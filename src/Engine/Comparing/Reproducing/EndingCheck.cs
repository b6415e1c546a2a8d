using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>Compares how a run, and each of its stages, ended. No other release excuses another ending.</summary>
internal static class EndingCheck
{
    private const string Part = "status";
    private const string PlaceEnd = ": ";

    public static IEnumerable<Difference> OfRun(RunPair runs)
    {
        var recorded = Ending(runs.Before);
        var rerun = Ending(runs.After);

        // An interruption cannot be repeated, but a run that had one must not claim a result.
        var wasInterrupted = runs.Before is { Status: RunStatus.Interrupted, ResultHash: null };
        if (recorded == rerun || (wasInterrupted && runs.Before.ExitCode != (int)ExitCode.Done))
            return [];

        var fault = Difference.Fault(Difference.WholeRun, Part, "the rerun did not end as the record says");
        return [fault with { Recorded = [recorded], Rerun = [rerun] }];
    }

    public static IEnumerable<Difference> OfStage(StagePair stage, Leeway leeway)
    {
        var (before, after) = stage;
        if (Ending(before) != Ending(after))
        {
            yield return Difference.Fault(after.Id, Part, "the stage did not end as the record says") with
            {
                Recorded = [Ending(before), .. before.Errors],
                Rerun = [Ending(after), .. after.Errors],
            };
        }
        else if (!HasSameErrors(stage))
        {
            yield return new Difference(after.Id, "errors", leeway.IsNone, "its errors are worded differently")
            {
                Recorded = before.Errors,
                Rerun = after.Errors,
            };
        }
    }

    private static string Ending(Manifest run)
    {
        var result = run.ResultHash is null ? "no result" : "a result";
        return $"{RunWords.Lower(run.Status)}, with exit code {run.ExitCode} and {result}";
    }

    private static string Ending(StageRecord stage) => stage.IsFinished ? "finished" : RunWords.Lower(stage.Status);

    private static bool HasSameErrors(StagePair stage) =>
        stage.Before.Errors.Count == stage.After.Errors.Count
        && stage.Before.Errors.Zip(stage.After.Errors, IsSameError).All(isSame => isSame);

    /// <summary>An error starts with its place, which holds a path and so may differ.</summary>
    private static bool IsSameError(string recorded, string rerun)
    {
        var message = rerun[Math.Max(0, rerun.IndexOf(PlaceEnd, StringComparison.Ordinal))..];
        return recorded.EndsWith(message, StringComparison.Ordinal);
    }
}
