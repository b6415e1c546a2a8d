using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Reassessing;

/// <summary>Judges the runs that release 1's scheduler remembered, which may state failed numbers.</summary>
internal static class ReleaseOneRuns
{
    /// <summary>If its standing can no longer be known, the run is given without its numbers.</summary>
    public static PastRun Judge(PastRun remembered, RunHistory history, IReadOnlyList<AlertRule> rules)
    {
        var run = history.TryRead(remembered.RunId);
        if (run is not null)
            return PastRun.Of(run, rules) with { Alerts = WithoutFailedNumbers(remembered.Alerts, run) };

        // Release 1 counted every warning and failed gate as a doubt, so a success with none was sound.
        if (remembered is { Status: RunStatus.Succeeded, Doubts: 0 })
            return AsSound(remembered);
        return remembered with { Answer = [], Alerts = [], Estimates = [] };
    }

    /// <summary>A run of release 1, without the alerts and moves that state its failed numbers.</summary>
    /// <param name="run">It must have been given its standings.</param>
    public static Manifest WithoutFailedChanges(Manifest run)
    {
        var recorded = run.Reassessment;
        if (recorded is null)
            return run;

        var failed = run.Stages.Where(stage => stage.Standing == Standing.Failed);
        var failedIds = failed.Select(stage => stage.Id).ToHashSet();
        var reassessment = recorded with
        {
            Alerts = WithoutFailedNumbers(recorded.Alerts, run),
            Moves = [.. recorded.Moves.Where(move => !failedIds.Contains(move.Stage))],
        };
        return run with { Reassessment = reassessment };
    }

    private static PastRun AsSound(PastRun remembered) =>
        remembered with
        {
            Standing = Standing.Sound,
            EstimateStandings = PastRun.StandingsOf(FollowedEstimates.OfSound(remembered.Estimates)),
            Answers =
                remembered.Answer.Count > 0 ? [new StageAnswer("The run", Standing.Sound, remembered.Answer)] : [],
        };

    private static List<string> WithoutFailedNumbers(IReadOnlyList<string> alerts, Manifest run)
    {
        var failed = run.Stages.Where(stage => stage.Standing == Standing.Failed).ToList();
        return [.. alerts.Select(alert => Withheld(alert, failed)).Distinct()];
    }

    private static string Withheld(string alert, List<StageRecord> failed)
    {
        var subject = failed.Find(stage => alert.StartsWith(AlertWords.Opening(stage), StringComparison.Ordinal));
        return subject is null ? alert : $"An alert about {subject.Id} is withheld, because that result failed.";
    }
}
