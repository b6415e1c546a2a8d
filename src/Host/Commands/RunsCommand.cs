using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Storage;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands;

internal sealed class RunsCommand() : PipelineCommand("runs", "List the store's runs, newest first.")
{
    protected override ExitCode Execute(ParseResult arguments)
    {
        var store = Store(arguments);
        var history = new RunHistory(store);
        var runs = history
            .Ids.Select(id =>
                history.TryRead(id) is { } run
                    ? new Row(
                        id,
                        run.Pipeline.Name,
                        RunWords.Lower(run.Status),
                        run.Started,
                        (run.Finished - run.Started)?.TotalSeconds,
                        run.ResultHash
                    )
                    : new Row(id, null, "unreadable", null, null, null)
            )
            .ToList();
        if (WantsJson(arguments))
        {
            Screen.Json(runs);
        }
        else if (runs.Count == 0)
        {
            Screen.Line($"{LoadedFile.Show(store.Root)} has no runs yet.");
        }
        else
        {
            Screen.Grid(
                ["run", "pipeline", "status", "started (UTC)", "seconds", "result_hash"],
                runs.Select(run =>
                    new[]
                    {
                        run.RunId,
                        run.Pipeline,
                        run.Status,
                        $"{run.Started:yyyy-MM-dd HH:mm:ss}",
                        $"{run.Seconds:0.0}",
                        run.ResultHash?[..12],
                    }
                )
            );
        }

        return ExitCode.Done;
    }

    private sealed record Row(
        string RunId,
        string? Pipeline,
        string Status,
        DateTimeOffset? Started,
        double? Seconds,
        string? ResultHash
    );
}
