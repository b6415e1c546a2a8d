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

    /// <summary>With more instances than this, a stage gets one bar and one line for them all.</summary>
    private const int MostListed = 20;

    private readonly Dictionary<string, int> sizes = plan.Stages.CountBy(stage => stage.Name).ToDictionary();
    private readonly Dictionary<string, List<StageStatus>> ended = [];

    private readonly bool isTerminal =
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly int nameWidth = Math.Min(
        60,
        plan.Stages.GroupBy(stage => stage.Name)
            .Max(same => same.Count() > MostListed ? same.Key.Length : same.Max(stage => stage.Id.Length))
    );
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
            if (stageId.Split('[')[0] is var name && sizes[name] > MostListed)
            {
                var done = ended.GetValueOrDefault(name)?.Count ?? 0;
                (stageId, share, activity) = (
                    name,
                    (double)done / sizes[name],
                    $"{done} of {sizes[name]} instances have ended"
                );
            }

            var now = clock.Elapsed.TotalSeconds;
            var nextLine = running.GetValueOrDefault(stageId)?.NextLine ?? now + 2;
            if (!isTerminal && now >= nextLine && !closed)
            {
                Screen.Error($"{stageId.PadRight(nameWidth)}  {share * 100, 3:0}%  {activity}");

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
            var (name, size) = (outcome.Stage.Name, sizes[outcome.Stage.Name]);
            ended.TryAdd(name, []);
            ended[name].Add(outcome.Status);
            running.Remove(outcome.Stage.Id);
            if (size <= MostListed || outcome.Status == StageStatus.Failed)
                Say(
                    $"{outcome.Stage.Id.PadRight(nameWidth)}  {RunWords.Lower(outcome.Status)}{(outcome.Status == StageStatus.Ran ? $" in {outcome.Seconds:0.0} s" : "")}"
                );
            foreach (
                var error in outcome.Errors.Where(error =>
                    outcome.Status == StageStatus.Failed && errorsShown.Add(error)
                )
            )
                Say(error);
            if (size > MostListed && ended[name].Count == size)
            {
                running.Remove(name);
                Say($"{name.PadRight(nameWidth)}  {RunWords.Counts(ended[name])}");
            }
        }
    }

    public void Say(string message)
    {
        lock (drawing)
        {
            Overwrite("");
            Screen.Error(message);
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

    private static string Bar(double share) =>
        $"[{new string('#', (int)(share * BarWidth)).PadRight(BarWidth, '.')}] {share * 100, 3:0}%";

    private void DrawBars()
    {
        drawnAt = clock.Elapsed.TotalSeconds;
        Overwrite(
            string.Join(
                "  ",
                running.Select(stage =>
                    $"{stage.Key} {Bar(stage.Value.Share)}{(running.Count == 1 ? " " + stage.Value.Text : "")}"
                )
            )
        );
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
