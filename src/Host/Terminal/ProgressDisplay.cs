using System.Diagnostics;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Running;

namespace Pipeline.Host.Terminal;

/// <summary>
/// A run's progress on standard error: a line as each stage ends. Long stages share one redrawn line of bars on a
/// terminal, and get a plain line now and then in a log.
/// </summary>
internal sealed class ProgressDisplay : IRunObserver, IDisposable
{
    private const int BarWidth = 20;
    private const int MostNameWidth = 60;

    /// <summary>With more instances than this, a stage gets one bar and one line for them all.</summary>
    private const int MostListedInstances = 20;

    private const double SecondsBetweenRedraws = 0.1;
    private const double SecondsBeforeFirstLogLine = 2;
    private const double LeastSecondsBetweenLogLines = 3;

    /// <summary>The gap between log lines grows with the run, so that a run of hours does not fill its log.</summary>
    private const double LogGapShareOfElapsed = 0.2;

    private readonly Dictionary<string, Tally> talliesByName = [];
    private readonly OrderedDictionary<string, Activity> running = [];
    private readonly HashSet<string> errorsShown = [];
    private readonly AlikeErrors alikeErrors = new();
    private readonly StatusLine statusLine = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock drawing = new();
    private readonly int nameWidth;
    private double lastDrawnAt;

    public ProgressDisplay(Plan plan)
    {
        var longestName = 0;
        foreach (var instances in plan.Stages.GroupBy(stage => stage.Name))
        {
            var tally = new Tally(instances.Count());
            talliesByName[instances.Key] = tally;
            var length = tally.IsShownAsOne ? instances.Key.Length : instances.Max(stage => stage.Id.Length);
            longestName = Math.Max(longestName, length);
        }

        nameWidth = Math.Min(MostNameWidth, longestName);
    }

    public void Progress(string stageId, double share, string activity)
    {
        lock (drawing)
        {
            var name = StageRecord.NameIn(stageId);
            var tally = talliesByName[name];
            if (tally.IsShownAsOne)
                Update(name, tally.ShareEnded, tally.Described);
            else
                Update(stageId, share, activity);
        }
    }

    public void JobsSeen(string stageName, string summary)
    {
        lock (drawing)
            talliesByName[stageName].Jobs = summary;
    }

    public void Ended(StageOutcome outcome)
    {
        lock (drawing)
        {
            var stage = outcome.Stage;
            var tally = talliesByName[stage.Name];
            tally.Ended.Add(outcome.Status);
            running.Remove(stage.Id);

            var hasNewCause = outcome.Status == StageStatus.Failed && IsNewCause(outcome);
            if (hasNewCause || !tally.IsShownAsOne)
                Say(Labelled(stage.Id, Describe(outcome)));
            if (hasNewCause)
                SayNewErrors(outcome);

            if (tally.IsShownAsOne && tally.Ended.Count == tally.Instances)
            {
                running.Remove(stage.Name);
                Say(Labelled(stage.Name, RunWords.Counts(tally.Ended)));
            }
        }
    }

    public void Say(string message)
    {
        lock (drawing)
        {
            statusLine.Clear();
            Screen.Error(message);
            DrawBars();
        }
    }

    public void Dispose()
    {
        lock (drawing)
        {
            foreach (var summary in alikeErrors.Summaries)
                Say(summary.ToString());
            statusLine.Close();
        }
    }

    private static string Describe(StageOutcome outcome)
    {
        var status = RunWords.Lower(outcome.Status);
        return outcome.Status == StageStatus.Ran ? $"{status} in {outcome.Seconds:0.0} s" : status;
    }

    private static string Percent(double share)
    {
        var percent = share * 100;
        return $"{percent, 3:0}%";
    }

    private static string Bar(double share)
    {
        var filled = new string('#', (int)(share * BarWidth));
        return $"[{filled.PadRight(BarWidth, '.')}] {Percent(share)}";
    }

    private string Labelled(string name, string text) => $"{name.PadRight(nameWidth)}  {text}";

    private bool IsNewCause(StageOutcome failure)
    {
        var stage = failure.Stage;
        return alikeErrors.Admit(stage.Id, stage.Labels.ToDictionary().Values, failure.Errors[0]);
    }

    /// <summary>Many instances may fail with the same error, which is said only once.</summary>
    private void SayNewErrors(StageOutcome outcome)
    {
        foreach (var error in outcome.Errors)
        {
            var isNew = errorsShown.Add(error);
            if (isNew)
                Say(error);
        }
    }

    private void Update(string name, double share, string activity)
    {
        var now = clock.Elapsed.TotalSeconds;
        var nextLogLineAt = running.GetValueOrDefault(name)?.NextLogLineAt ?? now + SecondsBeforeFirstLogLine;
        var writesLog = !statusLine.IsTerminal && !statusLine.IsClosed;
        if (writesLog && now >= nextLogLineAt)
        {
            Screen.Error(Labelled(name, $"{Percent(share)}  {activity}"));
            nextLogLineAt = now + Math.Max(LeastSecondsBetweenLogLines, now * LogGapShareOfElapsed);
        }

        running[name] = new Activity(share, activity, nextLogLineAt);
        if (now - lastDrawnAt > SecondsBetweenRedraws)
            DrawBars();
    }

    private void DrawBars()
    {
        lastDrawnAt = clock.Elapsed.TotalSeconds;
        var bars = new List<string>();
        foreach (var (name, activity) in running)
        {
            // Only a stage that runs alone has room to say what it is doing.
            var bar = $"{name} {Bar(activity.Share)}";
            bars.Add(running.Count == 1 ? $"{bar} {activity.Text}" : bar);
        }

        statusLine.Draw(string.Join("  ", bars));
    }

    /// <summary>What a running stage last reported.</summary>
    /// <param name="NextLogLineAt">In seconds from the start of the run.</param>
    private sealed record Activity(double Share, string Text, double NextLogLineAt);

    /// <summary>How many instances a stage has, and how each one that has ended did so.</summary>
    private sealed record Tally(int Instances)
    {
        public List<StageStatus> Ended { get; } = [];

        /// <summary>How its jobs on a cluster stand, or null if it has had none.</summary>
        public string? Jobs { get; set; }

        public string Described
        {
            get
            {
                var progress = $"{Ended.Count} of {Instances} instances have ended";
                return Jobs is null ? progress : $"{progress}; jobs: {Jobs}";
            }
        }

        public bool IsShownAsOne => Instances > MostListedInstances;

        public double ShareEnded => (double)Ended.Count / Instances;
    }
}
