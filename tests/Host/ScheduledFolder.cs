using System.Globalization;
using Pipeline.Engine;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;
using Pipeline.Host.Scheduling;

namespace Pipeline.Tests.Host;

/// <summary>A folder named 'due', and a scheduler on it that goes by the test's clock.</summary>
public abstract class ScheduledFolder : IDisposable
{
    private readonly Clock clock = new();

    private protected Workspace Space { get; } = StatedStage.NewWorkspace();

    private protected List<string> Log { get; } = [];

    /// <summary>When each run began.</summary>
    private protected List<string> Starts { get; } = [];

    /// <summary>What happens as each run begins.</summary>
    private protected Action<CancellationToken> During { get; set; } = _ => { };

    private protected string IndexFile => Path.Combine(Space.Store.Root, "index.html");

    private protected Manifest Latest
    {
        get
        {
            var history = new RunHistory(Space.Store);
            return history.Read(history.Resolve("latest"));
        }
    }

    public void Dispose()
    {
        Space.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The name of a new environment variable.</summary>
    private protected static string VariableHolding(string url)
    {
        var variable = $"HOOK_{Guid.NewGuid():N}";
        Environment.SetEnvironmentVariable(variable, url);
        return variable;
    }

    private protected void Write(string cron, string zone = "", string stages = "stages: { a: { uses: test.add } }") =>
        Space.Write("due/p.yaml", $"schedule: {{ cron: '{cron}'{zone} }}\n{stages}");

    /// <summary>A new scheduler, as after a restart, makes a pass every half hour.</summary>
    private protected void Step(string from, string to, double everySeconds = 1800)
    {
        var scheduler = Start();
        for (var now = Time(from); now <= Time(to); now = now.AddSeconds(everySeconds))
        {
            clock.Now = now;
            scheduler.Pass(CancellationToken.None);
        }
    }

    /// <summary>A new scheduler makes one pass, as with --once.</summary>
    private protected ExitCode PassAt(string time, CancellationToken? stop = null)
    {
        clock.Now = Time(time);
        return Start().Pass(stop ?? CancellationToken.None);
    }

    private static DateTimeOffset Time(string text) =>
        DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);

    private Scheduler Start() => new(Space.PathOf("due"), Space.Store, clock, Run, Log.Add);

    private RunResult Run(string file, CancellationToken stop)
    {
        Starts.Add(clock.Now.UtcDateTime.ToString("MM-dd HH:mm", CultureInfo.InvariantCulture));
        During(stop);
        return new Runner(Space.Store, new CodeRecord("pipeline", "0", Hashes.Of("0"), []), clock).Run(
            Planner.Plan(new PlanRequest(file, []), Space.Stages),
            new RunOptions(1, IsScheduled: true),
            IRunObserver.None,
            stop
        );
    }

    private sealed class Clock : TimeProvider
    {
        public DateTimeOffset Now { get; set; }

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
