using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Storage;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands;

/// <summary><c>pipeline runs</c>, which lists every run, even one whose manifest cannot be read.</summary>
internal sealed class RunsCommand() : PipelineCommand("runs", "List the store's runs, newest first.")
{
    /// <summary>Enough of a hash to see at a glance which runs agree.</summary>
    private const int ShownHashLength = 12;

    protected override ExitCode Execute(ParseResult arguments)
    {
        var store = OpenStore(arguments);
        var history = new RunHistory(store);
        var runs = history.Ids.Select(id => Describe(id, history.TryRead(id))).ToList();
        if (WantsJson(arguments))
            Screen.Json(runs);
        else if (runs.Count == 0)
            Screen.Line($"{LoadedFile.Show(store.Root)} has no runs yet.");
        else
            Print(runs);
        return ExitCode.Done;
    }

    private static ListedRun Describe(string id, Manifest? run)
    {
        if (run is null)
            return new ListedRun(
                id,
                Pipeline: null,
                "unreadable",
                Started: null,
                Seconds: null,
                ResultHash: null,
                Standing: null
            );

        var seconds = (run.Finished - run.Started)?.TotalSeconds;
        var status = RunWords.Lower(run.Status);
        var standing = run.Status == RunStatus.Running ? null : RunWords.Lower(run.Standing);
        return new ListedRun(id, run.Pipeline.Name, status, run.Started, seconds, run.ResultHash, standing);
    }

    private static void Print(List<ListedRun> runs)
    {
        var grid = TextGrid.OfText("run", "pipeline", "status", "started (UTC)", "seconds", "result_hash", "standing");
        foreach (var run in runs)
        {
            var started = $"{run.Started:yyyy-MM-dd HH:mm:ss}";
            var seconds = $"{run.Seconds:0.0}";
            var hash = run.ResultHash?[..ShownHashLength];
            grid.AddRow(run.RunId, run.Pipeline, run.Status, started, seconds, hash, run.Standing);
        }

        grid.Print();
    }

    /// <summary>A run as the list gives it.</summary>
    private sealed record ListedRun(
        string RunId,
        string? Pipeline,
        string Status,
        DateTimeOffset? Started,
        double? Seconds,
        string? ResultHash,
        string? Standing
    );
}
