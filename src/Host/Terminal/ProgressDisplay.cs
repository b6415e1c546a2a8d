using System.Diagnostics;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Running;

namespace Pipeline.Host.Terminal;

/// <summary>
/// A line as each stage ends. Long stages share one redrawn line of bars on a terminal, and get a plain line now and
/// then elsewhere. It needs only a carriage return, so it works in every Windows console too.
/// </summary>
internal sealed class ProgressDisplay(Plan plan) : IRunObserver, IDisposable
{
    private const int BarWidth = 20;

    private readonly bool isTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly int nameWidth = Math.Min(60, plan.Stages.Max(stage => stage.Id.Length));
    private readonly OrderedDictionary<string, Activity> running = [];
    private readonly HashSet<string> errorsShown = [];
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock drawing = new();
    private double drawnAt;
    private int drawnLength;
    private bool closed;

    public void Progress(string stageId, double share, string activity)
    {
        lock (drawing)
        {
            var now = clock.Elapsed.TotalSeconds;
            var nextLine = running.GetValueOrDefault(stageId)?.NextLine ?? now + 2;
            if (!isTerminal && now >= nextLine && !closed)
            {
                Screen.Error($"{stageId.PadRight(nameWidth)}  {share * 100,3:0}%  {activity}");

                // Ever fewer lines, so that a run of hours does not fill its log.
                nextLine = now + Math.Max(3, now / 5);
            }

            running[stageId] = new Activity(share, activity, nextLine);
            if (now - drawnAt > 0.1)
                DrawBars();
        }
    }

    public void Ended(StageOutcome outcome)
    {
        lock (drawing)
        {
            Overwrite("");
            running.Remove(outcome.Stage.Id);
            var time = outcome.Status == StageStatus.Ran ? $" in {outcome.Seconds:0.0} s" : "";
            Screen.Error($"{outcome.Stage.Id.PadRight(nameWidth)}  {RunWords.Lower(outcome.Status)}{time}");
            foreach (var error in outcome.Errors.Where(error => outcome.Status == StageStatus.Failed && errorsShown.Add(error)))
                Screen.Error(error);
            DrawBars();
        }
    }

    public void Dispose()
    {
        lock (drawing)
        {
            Overwrite("");
            closed = true;
        }
    }

    private static string Bar(double share) => $"[{new string('#', (int)(share * BarWidth)).PadRight(BarWidth, '.')}] {share * 100,3:0}%";

    private void DrawBars()
    {
        drawnAt = clock.Elapsed.TotalSeconds;
        Overwrite(string.Join("  ", running.Select(stage => $"{stage.Key} {Bar(stage.Value.Share)}{(running.Count == 1 ? " " + stage.Value.Text : "")}")));
    }

    private void Overwrite(string line)
    {
        if (!isTerminal || closed || line.Length + drawnLength == 0)
            return;

        var room = Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79;
        line = Screen.Harmless(line[..Math.Min(line.Length, room)]);
        Console.Error.Write($"\r{line.PadRight(drawnLength)}\r");
        drawnLength = line.Length;
    }

    private sealed record Activity(double Share, string Text, double NextLine);
}
